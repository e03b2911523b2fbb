namespace NirsLab.Devices.Simulator;

/// <summary>
/// Simulates what movement does to the light: a jolt shakes the optodes and may leave them seated differently, and a
/// lean makes blood pool.
/// </summary>
internal sealed class MotionArtifacts
{
    private const double PoolingMicromolarPerRadian = 5;
    private const double MaxLagSeconds = 1.2;
    private const double SpikeDensityPerAcceleration = 0.02;
    private const double ShiftChance = 0.25;
    private const double ShiftDensity = 0.03;

    // Pooled blood is mostly venous.
    private static readonly HemoglobinChange PooledBlood = new(1, 0.4);

    private readonly HeadMovement _head;
    private readonly SeededNoise _noise;
    private readonly MotionEffects _effects;
    private readonly (Point2 Gain, double LagSeconds)[] _pooling;

    // For each path, these are the latest jolt's spike and baseline shift, in optical density.
    private readonly (double Spike, double BaselineBefore, double BaselineAfter)[] _joltDensities;
    private Movement? _movement;
    private double _seconds;

    public MotionArtifacts(Cap cap, int seed, MotionEffects effects)
    {
        _head = new HeadMovement(seed);
        _noise = new SeededNoise(seed, "artifacts");
        _effects = effects;

        // Blood runs to the side that is lowered, and to the whole head when it bows.
        _pooling = new (Point2, double)[cap.Paths.Count];
        foreach (var (index, path) in cap.Paths.Index())
        {
            var sidewaysGain = _noise.Between(0.7, 1.3) * path.MidpointMm.X / Head.RadiusMm;
            var forwardGain = _noise.Between(0.7, 1.3) * (1 + (path.MidpointMm.Y / Head.RadiusMm / 2));
            _pooling[index] = (new Point2(sidewaysGain, forwardGain), _noise.Between(0, MaxLagSeconds));
        }

        _joltDensities = new (double, double, double)[cap.Paths.Count];
    }

    public void MoveTo(double seconds)
    {
        _seconds = seconds;
        var latest = _head.Latest(seconds);
        if (latest != _movement && latest is { IsJolt: true })
        {
            for (var path = 0; path < _joltDensities.Length; path++)
            {
                var baseline = _joltDensities[path].BaselineAfter;
                var spike = SpikeDensityPerAcceleration * latest.Size.DistanceTo(default) * _noise.Normal();
                var isShifted = _noise.Uniform() < ShiftChance;
                var newBaseline = isShifted ? ShiftDensity * _noise.Normal() : baseline;
                _joltDensities[path] = (spike, baseline, newBaseline);
            }
        }

        _movement = latest;
    }

    public HemoglobinChange Pooling(int path)
    {
        if (_movement is not { IsJolt: false } lean || !_effects.HasFlag(MotionEffects.Slow))
        {
            return default;
        }

        var (gain, lagSeconds) = _pooling[path];
        var radians = (gain.X * lean.Size.X) + (gain.Y * lean.Size.Y);
        return PoolingMicromolarPerRadian * radians * lean.Envelope(_seconds - lagSeconds) * PooledBlood;
    }

    /// <summary>Returns the light that gets through on a path, as a share of what did at first.</summary>
    public double Coupling(int path)
    {
        var (spike, before, after) = _joltDensities[path];
        var shaking = 0.0;
        var settled = 1.0;
        if (_movement is { IsJolt: true } jolt)
        {
            shaking = jolt.Envelope(_seconds);
            settled = Math.Min(1, (_seconds - jolt.OnsetSeconds) / jolt.LengthSeconds);
        }

        var spikeDensity = _effects.HasFlag(MotionEffects.Spikes) ? spike * shaking : 0;
        var shiftDensity = _effects.HasFlag(MotionEffects.Shifts) ? double.Lerp(before, after, settled) : 0;
        return Math.Exp(-spikeDensity - shiftDensity);
    }
}
