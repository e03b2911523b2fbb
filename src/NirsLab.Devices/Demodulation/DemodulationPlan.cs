using NAudio.Wave;

namespace NirsLab.Devices.Demodulation;

/// <summary>
/// Says which light gets which carrier, time slot or code shift. The plan depends only on its settings, so the exported
/// drive signal and the demodulator agree.
/// </summary>
public sealed class DemodulationPlan
{
    internal const double FrameRateHz = 10;

    /// <summary>A source's light is negligible at a detector that is further away than this.</summary>
    internal const double ReachMm = 60;

    public DemodulationPlan(DemodulationSettings settings, Montage montage, double rateHz)
    {
        Settings = settings;
        Montage = montage;
        RateHz = rateHz;
        FrameSamples = (int)(rateHz / FrameRateHz);
        double[] wavelengths = [settings.FirstWavelengthNm, settings.SecondWavelengthNm];
        if (rateHz is not (>= 4000 and <= 400_000) || rateHz % FrameRateHz != 0)
        {
            throw new InputException(
                $"Demodulation needs 4,000 to 400,000 samples a second, in whole tens, and these come at {rateHz}. "
                    + "Set the rate that the converter really has."
            );
        }

        if (montage.Pairs.Count == 0)
        {
            throw new InputException("The montage has no optical channel to demodulate.");
        }

        if (wavelengths[0] == wavelengths[1] || !wavelengths.All(wavelength => wavelength is >= 600 and <= 1000))
        {
            throw new InputException("Give two different wavelengths from 600 to 1000 nm.");
        }

        Lights = AssignSlots(montage, wavelengths);
        SlotCount = Lights.Max(light => light.Slot) + 1;
        Division = settings.Scheme switch
        {
            Scheme.Frequency => new FrequencyDivision(FrameSamples, SlotCount),
            Scheme.Time => new TimeDivision(FrameSamples, SlotCount),
            Scheme.Code => new CodeDivision(FrameSamples, SlotCount),
            _ => throw new ArgumentOutOfRangeException(nameof(settings), settings.Scheme, "The scheme is unknown."),
        };
        Paths = ListPaths(montage, Lights);
    }

    public DemodulationSettings Settings { get; }

    public Montage Montage { get; }

    public double RateHz { get; }

    public IReadOnlyList<Light> Lights { get; }

    public int SlotCount { get; }

    internal int FrameSamples { get; }

    internal Division Division { get; }

    /// <summary>This lists each output channel, with the waveform and the slot that it is read from.</summary>
    internal IReadOnlyList<(WavelengthKey Key, int Channel, int Slot)> Paths { get; }

    public string Describe(Light light) => Division.Describe(light.Slot);

    /// <summary>
    /// Returns a WAV file with one frame of the drive signals, to be played in a loop. It has a channel for each of
    /// <see cref="Lights"/>, from 0 for off to 1 for on.
    /// </summary>
    public byte[] DriveAsWav()
    {
        var drives = Lights.Select(light => Division.Drive(light.Slot)).ToList();
        var file = new MemoryStream();
        using (var writer = new WaveFileWriter(file, WaveFormat.CreateIeeeFloatWaveFormat((int)RateHz, drives.Count)))
        {
            for (var sample = 0; sample < FrameSamples; sample++)
            {
                foreach (var drive in drives)
                {
                    writer.WriteSample((float)drive[sample]);
                }
            }
        }

        return file.ToArray();
    }

    private static List<Light> AssignSlots(Montage montage, double[] wavelengths)
    {
        var lights = new List<Light>();
        foreach (var (source, group) in GroupSources(montage))
        {
            var firstSlot = group * wavelengths.Length;
            lights.AddRange(
                wavelengths.Select((wavelength, index) => new Light(source, wavelength, firstSlot + index))
            );
        }

        return lights;
    }

    private static List<(WavelengthKey Key, int Channel, int Slot)> ListPaths(
        Montage montage,
        IReadOnlyList<Light> lights
    )
    {
        var detectors = montage.Detectors.Select(detector => detector.Index).ToList();
        var paths = new List<(WavelengthKey Key, int Channel, int Slot)>();
        foreach (var pair in montage.Pairs)
        {
            foreach (var light in lights.Where(light => light.Source == pair.Source))
            {
                paths.Add((new WavelengthKey(pair, light.WavelengthNm), detectors.IndexOf(pair.Detector), light.Slot));
            }
        }

        return paths;
    }

    /// <summary>
    /// Gives each source the number of a group whose lights share slots. Two sources can share a group unless one of
    /// them reaches a detector that measures the other.
    /// </summary>
    private static Dictionary<int, int> GroupSources(Montage montage)
    {
        var detectorsOf = montage.Pairs.ToLookup(pair => pair.Source, pair => pair.Detector);
        var positionsOnly = montage with { AssumedDistanceMm = null };

        // A pair whose distance is unknown counts as within reach.
        bool IsOutOfReach(int source, int detector) =>
            positionsOnly.DistanceMm(new OptodePair(source, detector)) > ReachMm;
        bool Reaches(int source, int detector) =>
            detectorsOf[source].Contains(detector) || !IsOutOfReach(source, detector);
        bool Disturbs(int source, int other) => detectorsOf[other].Any(detector => Reaches(source, detector));
        var groups = new Dictionary<int, int>();
        foreach (var source in detectorsOf.Select(detectors => detectors.Key).Order())
        {
            var takenGroups = groups
                .Where(other => Disturbs(source, other.Key) || Disturbs(other.Key, source))
                .Select(other => other.Value)
                .ToHashSet();
            groups[source] = Enumerable.Range(0, groups.Count + 1).First(group => !takenGroups.Contains(group));
        }

        return groups;
    }
}
