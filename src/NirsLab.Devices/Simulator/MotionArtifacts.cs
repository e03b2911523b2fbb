namespace NirsLab.Devices.Simulator;

[Flags]
internal enum MotionEffects
{
    Spikes = 1,
    Shifts = 2,
    Slow = 4,
    All = Spikes | Shifts | Slow,
}

/// <summary>What movement does to the light: a jolt shakes the optodes and may leave them seated differently, and a lean makes blood pool.</summary>
internal sealed class MotionArtifacts
{
    private const double PoolingMicromolarPerRadian = 5;
    private const double LongestLagSeconds = 1.2;
    private const double SpikeDensityPerAcceleration = 0.02;
    private const double ShiftChance = 0.25;
    private const double ShiftDensity = 0.03;

    // Pooled blood is mostly venous.
    private static readonly HemoglobinChange PooledBlood = new(1, 0.4);

    private readonly HeadMovement _head;
    private readonly SeededNoise _noise;
    private readonly MotionEffects _effects;
    private readonly (Point2 Gain, double LagSeconds)[] _pooling;
    private readonly (double Spike, double SeatBefore, double SeatAfter)[] _densities;
    private Movement? _movement;
    private double _seconds;

    public MotionArtifacts(Cap cap, int seed, MotionEffects effects)
    {
        _head = new HeadMovement(seed);
        _noise = new SeededNoise(seed, "artifacts");
        _effects = effects;

        // Blood runs to the side that is lowered, and to the whole head when it bows.
        _pooling =
        [
            .. cap.Paths.Select(path =>
                (
                    new Point2(
                        _noise.Between(0.7, 1.3) * path.MidpointMm.X / Head.RadiusMm,
                        _noise.Between(0.7, 1.3) * (1 + (path.MidpointMm.Y / Head.RadiusMm / 2))
                    ),
                    _noise.Between(0, LongestLagSeconds)
                )
            ),
        ];
        _densities = new (double, double, double)[cap.Paths.Count];
    }

    public void MoveTo(double seconds)
    {
        var latest = _head.Latest(_seconds = seconds);
        if (latest != _movement && latest is { IsJolt: true })
        {
            for (var path = 0; path < _densities.Length; path++)
            {
                var seat = _densities[path].SeatAfter;
                var spike = SpikeDensityPerAcceleration * latest.Size.DistanceTo(default) * _noise.Normal();
                _densities[path] = (
                    spike,
                    seat,
                    _noise.Uniform() < ShiftChance ? ShiftDensity * _noise.Normal() : seat
                );
            }
        }

        _movement = latest;
    }

    public HemoglobinChange Pooling(int path)
    {
        var (gain, lagSeconds) = _pooling[path];
        return _movement is { IsJolt: false } lean && _effects.HasFlag(MotionEffects.Slow)
            ? PoolingMicromolarPerRadian
                * ((gain.X * lean.Size.X) + (gain.Y * lean.Size.Y))
                * lean.Envelope(_seconds - lagSeconds)
                * PooledBlood
            : default;
    }

    /// <summary>The light that gets through, as a share of what did at first.</summary>
    public double Coupling(int path)
    {
        var (spike, before, after) = _densities[path];
        var (shaking, settled) = _movement is { IsJolt: true } jolt
            ? (jolt.Envelope(_seconds), Math.Min(1, (_seconds - jolt.OnsetSeconds) / jolt.LengthSeconds))
            : (0, 1);
        return Math.Exp(
            -(_effects.HasFlag(MotionEffects.Spikes) ? spike * shaking : 0)
                - (_effects.HasFlag(MotionEffects.Shifts) ? double.Lerp(before, after, settled) : 0)
        );
    }
}
