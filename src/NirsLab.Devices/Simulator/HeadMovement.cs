namespace NirsLab.Devices.Simulator;

/// <summary>
/// Generates a restless subject's random head movements. They depend only on the seed, so each stream can have its own
/// instance and all of them agree.
/// </summary>
internal sealed class HeadMovement(int seed)
{
    private const double JoltShare = 0.35;

    private readonly SeededNoise _noise = new(seed, "movement");
    private Movement? _current;
    private Movement? _next;

    /// <summary>
    /// Returns the last movement to have begun. Times must be asked in rising order. Earlier movements no longer
    /// matter, since their effects end before the next one begins.
    /// </summary>
    public Movement? Latest(double seconds)
    {
        _next ??= DrawMovementAfter(0);
        while (_next.OnsetSeconds <= seconds)
        {
            _current = _next;
            _next = DrawMovementAfter(_current.OnsetSeconds + _current.LengthSeconds);
        }

        return _current;
    }

    private Movement DrawMovementAfter(double seconds)
    {
        var isJolt = _noise.Uniform() < JoltShare;
        var onset = seconds + _noise.Between(5, 20);
        var direction = Math.SinCos(_noise.Between(0, Math.Tau));
        var lengthSeconds = isJolt ? _noise.Between(0.4, 1) : _noise.Between(4, 10);
        var size = isJolt ? _noise.Between(2, 5) : _noise.Between(0.2, 0.6);
        return new Movement(isJolt, onset, lengthSeconds, new Point2(size * direction.Cos, size * direction.Sin));
    }
}
