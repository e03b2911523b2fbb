using NirsLab.Signal.Optics;

namespace NirsLab.Devices.Simulator;

/// <summary>Simulates the instrument: the modified Beer-Lambert law run forward, and the detector's noise.</summary>
internal sealed class Optics(Cap cap, SeededNoise noise, double rateHz)
{
    private const double PathlengthFactor = 6;
    private const double NoiseShareAt10Hz = 0.001;
    private const double MolarPerMicromolar = 1e-6;
    private const double ShortPathBrightness = 4;

    private static readonly double[] WavelengthsNm = [760, 850];
    private static readonly (double Hbo, double Hbr)[] ExtinctionPerCmMolar = [.. WavelengthsNm.Select(Extinction.At)];

    private readonly double[] _restingIntensities =
    [
        .. cap.Paths.SelectMany(path =>
            WavelengthsNm.Select(_ => noise.Between(0.1, 0.5) * (path.IsShort ? ShortPathBrightness : 1))
        ),
    ];

    /// <summary>The noise grows with the sample rate, since each sample collects less light.</summary>
    private readonly double _noiseShare = NoiseShareAt10Hz * Math.Sqrt(rateHz / 10);

    public static IReadOnlyList<Channel> ChannelsOf(Cap cap) =>
        [
            .. cap.Paths.SelectMany(path =>
                WavelengthsNm.Select(wavelength => new Channel(
                    new WavelengthKey(path.Pair, wavelength),
                    Units.Arbitrary
                ))
            ),
        ];

    /// <summary>Appends a path's intensity at each wavelength.</summary>
    public void Measure(int path, HemoglobinChange change, double coupling, List<double> intensities)
    {
        var pathlengthCm = cap.Paths[path].DistanceMm / 10 * PathlengthFactor;
        for (var wavelength = 0; wavelength < WavelengthsNm.Length; wavelength++)
        {
            var (hbo, hbr) = ExtinctionPerCmMolar[wavelength];
            var absorbance =
                ((hbo * change.HboMicromolar) + (hbr * change.HbrMicromolar)) * MolarPerMicromolar * pathlengthCm;
            var resting = _restingIntensities[(path * WavelengthsNm.Length) + wavelength];
            var intensity = coupling * resting * Math.Pow(10, -absorbance);
            intensities.Add(intensity * (1 + (_noiseShare * noise.Normal())));
        }
    }
}
