using NAudio.Wave;

namespace NirsLab.Devices.Demodulation;

/// <param name="Slot">Its carrier, time slot or code shift, from 0.</param>
internal sealed record Light(int Source, double WavelengthNm, int Slot);

/// <summary>Which light gets which carrier, slot or shift. It follows from its settings alone, so the exported drive and the demodulator agree.</summary>
public sealed class DemodulationPlan
{
    internal const double FrameRateHz = 10;

    /// <summary>No light that matters travels further through the head.</summary>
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
                $"Demodulation needs 4,000 to 400,000 samples a second, in whole tens, and these come at {rateHz}. Set the rate that the converter really has."
            );
        }

        if (
            montage.Pairs.Count == 0
            || wavelengths[0] == wavelengths[1]
            || !Array.TrueForAll(wavelengths, wavelength => wavelength is >= 600 and <= 1000)
        )
        {
            throw new InputException(
                montage.Pairs.Count == 0
                    ? "The montage has no optical channel to demodulate."
                    : "Give two different wavelengths from 600 to 1000 nm."
            );
        }

        Lights =
        [
            .. Groups(montage)
                .SelectMany(source =>
                    wavelengths.Select(
                        (wavelength, index) =>
                            new Light(source.Key, wavelength, (source.Value * wavelengths.Length) + index)
                    )
                ),
        ];
        SlotCount = Lights.Max(light => light.Slot) + 1;
        Division = settings.Scheme switch
        {
            Scheme.Frequency => new FrequencyDivision(FrameSamples, SlotCount),
            Scheme.Time => new TimeDivision(FrameSamples, SlotCount),
            _ => new CodeDivision(FrameSamples, SlotCount),
        };
        var detectors = montage.Detectors.Select(detector => detector.Index).ToList();
        Paths =
        [
            .. montage.Pairs.SelectMany(pair =>
                Lights
                    .Where(light => light.Source == pair.Source)
                    .Select(light =>
                        (new WavelengthKey(pair, light.WavelengthNm), detectors.IndexOf(pair.Detector), light.Slot)
                    )
            ),
        ];
    }

    public DemodulationSettings Settings { get; }

    public Montage Montage { get; }

    public double RateHz { get; }

    internal IReadOnlyList<Light> Lights { get; }

    public int SlotCount { get; }

    internal int FrameSamples { get; }

    internal Division Division { get; }

    /// <summary>Each output channel, with the waveform and the slot that it is in.</summary>
    internal IReadOnlyList<(WavelengthKey Key, int Channel, int Slot)> Paths { get; }

    internal string Describe(Light light) => Division.Describe(light.Slot);

    /// <summary>One frame, to be looped: a channel for each of <see cref="Lights"/>, from 0 for off to 1 for full on.</summary>
    internal byte[] DriveAsWav()
    {
        var drives = Lights.Select(light => Division.Drive(light.Slot)).ToList();
        var file = new MemoryStream();
        using (var writer = new WaveFileWriter(file, WaveFormat.CreateIeeeFloatWaveFormat((int)RateHz, drives.Count)))
        {
            foreach (
                var level in Enumerable
                    .Range(0, FrameSamples)
                    .SelectMany(sample => drives.Select(drive => drive[sample]))
            )
            {
                writer.WriteSample((float)level);
            }
        }

        return file.ToArray();
    }

    /// <summary>Two sources share a group unless one of them reaches a detector that measures the other.</summary>
    private static Dictionary<int, int> Groups(Montage montage)
    {
        var detectorsOf = montage.Pairs.ToLookup(pair => pair.Source, pair => pair.Detector);
        bool Disturbs(int source, int other) =>
            detectorsOf[other]
                .Any(detector =>
                    detectorsOf[source].Contains(detector)
                    || !((montage with { AssumedDistanceMm = null }).DistanceMm(new(source, detector)) > ReachMm)
                );
        var groups = new Dictionary<int, int>();
        foreach (var source in detectorsOf.Select(own => own.Key).Order())
        {
            var taken = groups
                .Where(other => Disturbs(source, other.Key) || Disturbs(other.Key, source))
                .Select(other => other.Value)
                .ToHashSet();
            groups[source] = Enumerable.Range(0, groups.Count + 1).First(group => !taken.Contains(group));
        }

        return groups;
    }
}
