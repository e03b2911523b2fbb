using System.Numerics.Tensors;
using NirsLab.Devices.Simulator;

namespace NirsLab.Devices.Demodulation;

/// <summary>What the detectors see, frame by frame. The recording starts somewhere inside the first.</summary>
internal sealed class OpticalBench
{
    // The same noise comes back from this pool in other places, which costs far less than drawing it afresh.
    private const int NoiseFrames = 16;

    private readonly BenchSettings _settings;
    private readonly DemodulationPlan _plan;
    private readonly SeededNoise _random;
    private readonly double[][] _drives;
    private readonly double[] _noise;
    private readonly double[] _settled;
    private readonly (int Channel, int Slot, double Level)[] _strays;
    private int _skipped;
    private long _frames;

    public OpticalBench(BenchSettings settings, DemodulationPlan plan, int seed)
    {
        _settings = settings;
        _plan = plan;
        _random = new SeededNoise(seed, "bench");
        _drives = [.. Enumerable.Range(0, plan.SlotCount).Select(plan.Division.Drive)];
        _settled = new double[plan.Montage.Detectors.Count];
        _noise =
        [
            .. Enumerable
                .Range(0, NoiseFrames * plan.FrameSamples)
                .Select(_ => 1e-6 * settings.NoiseMicrovoltsPerRootHz * Math.Sqrt(plan.RateHz / 2) * _random.Normal()),
        ];
        _skipped = (int)(_random.Uniform() * plan.FrameSamples);
        Resting =
        [
            .. plan.Paths.Select(path => _random.Between(0.1, 0.5) * (plan.Montage.IsShort(path.Key.Pair) ? 4 : 1)),
        ];

        // Lights that are no channel of a detector reach it too, a tenth as strongly for each further centimetre.
        _strays =
        [
            .. from detector in plan.Montage.Detectors.Index()
            from light in plan.Lights
            let pair = new OptodePair(light.Source, detector.Item.Index)
            let distanceMm = plan.Montage.DistanceMm(pair)
            where distanceMm <= DemodulationPlan.ReachMm && !plan.Montage.Pairs.Contains(pair)
            select (detector.Index, light.Slot, 0.3 * Math.Min(1, Math.Pow(10, (30 - distanceMm.Value) / 10))),
        ];
    }

    /// <summary>Steady levels for the plan's paths, before the attenuation.</summary>
    public double[] Resting { get; }

    public double Gain => Math.Pow(10, -_settings.AttenuationDb / 20);

    /// <param name="levels">For each of the plan's paths.</param>
    public Waveforms Frame(double[] levels)
    {
        var length = _plan.FrameSamples;
        var detectors = _settled.Length;
        var rateHz = _plan.RateHz;
        double[] room =
        [
            .. Enumerable
                .Range(0, length)
                .Select(sample =>
                    _settings.Ambient
                    + (_settings.Flicker * double.SinPi(4 * _settings.MainsHz * ((_frames * length) + sample) / rateHz))
                ),
        ];
        var lights = _plan
            .Paths.Select((path, index) => (path.Channel, path.Slot, Level: levels[index]))
            .Concat(_strays)
            .ToLookup(light => light.Channel);
        var values = new double[(length - _skipped) * detectors];
        var kept = Math.Exp(-1000 / rateHz / _settings.RiseMs);
        var limit = _settings.FullScale ?? double.PositiveInfinity;
        for (var detector = 0; detector < detectors; detector++)
        {
            var light = (double[])room.Clone();
            var noiseAt = (int)(_random.Uniform() * (_noise.Length - length));
            foreach (var (_, slot, level) in lights[detector])
            {
                TensorPrimitives.MultiplyAdd(_drives[slot], Gain * level, light, light);
            }

            for (var sample = _skipped; sample < length; sample++)
            {
                _settled[detector] = light[sample] + (kept * (_settled[detector] - light[sample]));
                values[((sample - _skipped) * detectors) + detector] = Math.Clamp(
                    _settled[detector] + _noise[noiseAt + sample],
                    -limit,
                    limit
                );
            }
        }

        _skipped = 0;
        _frames = _frames + 1;
        return new Waveforms(rateHz, detectors, values);
    }
}
