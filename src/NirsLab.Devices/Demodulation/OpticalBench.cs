using System.Numerics.Tensors;
using NirsLab.Devices.Simulator;

namespace NirsLab.Devices.Demodulation;

/// <summary>
/// Simulates what the detectors see, frame by frame. The recording starts somewhere inside the first frame.
/// </summary>
internal sealed class OpticalBench
{
    // Noise is drawn once, for this many frames, and reused from random offsets. That costs far less than drawing it
    // afresh.
    private const int NoisePoolFrames = 16;
    private const double VoltsPerMicrovolt = 1e-6;
    private const double ShortPairBrightness = 4;
    private const double StrayLevelAt30Mm = 0.3;

    private readonly BenchSettings _settings;
    private readonly DemodulationPlan _plan;
    private readonly SeededNoise _random;
    private readonly double[][] _drives;
    private readonly double[] _noisePool;
    private readonly double[] _filteredLevels;
    private readonly (int Channel, int Slot, double Level)[] _strayLights;
    private int _samplesToSkip;
    private long _frameCount;

    public OpticalBench(BenchSettings settings, DemodulationPlan plan, int seed)
    {
        _settings = settings;
        _plan = plan;
        _random = new SeededNoise(seed, "bench");
        _drives = [.. Enumerable.Range(0, plan.SlotCount).Select(plan.Division.Drive)];
        _filteredLevels = new double[plan.Montage.Detectors.Count];
        var noiseVolts = VoltsPerMicrovolt * settings.NoiseMicrovoltsPerRootHz * Math.Sqrt(plan.RateHz / 2);
        _noisePool = new double[NoisePoolFrames * plan.FrameSamples];
        for (var sample = 0; sample < _noisePool.Length; sample++)
        {
            _noisePool[sample] = noiseVolts * _random.Normal();
        }

        _samplesToSkip = (int)(_random.Uniform() * plan.FrameSamples);
        Resting = new double[plan.Paths.Count];
        foreach (var (index, path) in plan.Paths.Index())
        {
            var brightness = plan.Montage.IsShort(path.Key.Pair) ? ShortPairBrightness : 1;
            Resting[index] = _random.Between(0.1, 0.5) * brightness;
        }

        _strayLights = [.. StrayLights(plan)];
    }

    /// <summary>These are steady levels for the plan's paths, before the attenuation.</summary>
    public double[] Resting { get; }

    public double Gain => Math.Pow(10, -_settings.AttenuationDb / 20);

    /// <summary>Returns the detectors' waveforms for the next frame.</summary>
    /// <param name="levels">The level of each of the plan's paths.</param>
    public Waveforms Frame(double[] levels)
    {
        var length = _plan.FrameSamples;
        var detectorCount = _filteredLevels.Length;
        var rateHz = _plan.RateHz;
        var room = RoomLight();
        var lights = _plan
            .Paths.Select((path, index) => (path.Channel, path.Slot, Level: levels[index]))
            .Concat(_strayLights)
            .ToLookup(light => light.Channel);
        var values = new double[(length - _samplesToSkip) * detectorCount];
        // The detector is a first-order low-pass filter. This share of its lag behind the light remains after each
        // sample.
        var decay = Math.Exp(-1000 / rateHz / _settings.RiseMs);
        var limit = _settings.FullScale ?? double.PositiveInfinity;
        for (var detector = 0; detector < detectorCount; detector++)
        {
            var light = (double[])room.Clone();
            var noiseOffset = (int)(_random.Uniform() * (_noisePool.Length - length));
            foreach (var (_, slot, level) in lights[detector])
            {
                TensorPrimitives.MultiplyAdd(_drives[slot], Gain * level, light, light);
            }

            for (var sample = _samplesToSkip; sample < length; sample++)
            {
                _filteredLevels[detector] = light[sample] + (decay * (_filteredLevels[detector] - light[sample]));
                var volts = _filteredLevels[detector] + _noisePool[noiseOffset + sample];
                var row = sample - _samplesToSkip;
                values[(row * detectorCount) + detector] = Math.Clamp(volts, -limit, limit);
            }
        }

        _samplesToSkip = 0;
        _frameCount++;
        return new Waveforms(rateHz, detectorCount, values);
    }

    /// <summary>
    /// Lists the lights that reach a detector without being one of its channels. They are a tenth as strong for each
    /// further centimetre.
    /// </summary>
    private static IEnumerable<(int Channel, int Slot, double Level)> StrayLights(DemodulationPlan plan)
    {
        foreach (var (channel, detector) in plan.Montage.Detectors.Index())
        {
            foreach (var light in plan.Lights)
            {
                var pair = new OptodePair(light.Source, detector.Index);
                var distanceMm = plan.Montage.DistanceMm(pair);
                if (distanceMm <= DemodulationPlan.ReachMm && !plan.Montage.Pairs.Contains(pair))
                {
                    var share = Math.Min(1, Math.Pow(10, (30 - distanceMm.Value) / 10));
                    yield return (channel, light.Slot, StrayLevelAt30Mm * share);
                }
            }
        }
    }

    /// <summary>Returns the next frame of ambient light, which flickers at twice the mains frequency.</summary>
    private double[] RoomLight()
    {
        var room = new double[_plan.FrameSamples];
        var firstSample = _frameCount * room.Length;
        for (var sample = 0; sample < room.Length; sample++)
        {
            var flicker = double.SinPi(4 * _settings.MainsHz * (firstSample + sample) / _plan.RateHz);
            room[sample] = _settings.Ambient + (_settings.Flicker * flicker);
        }

        return room;
    }
}
