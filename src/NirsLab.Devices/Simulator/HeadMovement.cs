namespace NirsLab.Devices.Simulator;

/// <summary>
/// Draws how a restless subject's head moves. That depends on the seed alone, so each stream can keep a copy and all
/// agree.
/// </summary>
internal sealed class HeadMovement(int seed)
{
    private const double JoltShare = 0.35;

    private readonly SeededNoise _noise = new(seed, "movement");
    private Movement? _current;
    private Movement? _next;

    /// <summary>
    /// Returns the last movement to have begun. Times must be asked in rising order. The pause between two movements
    /// outlasts any lag of their effects.
    /// </summary>
    public Movement? Latest(double seconds)
    {
        _next ??= After(0);
        while (_next.OnsetSeconds <= seconds)
        {
            _current = _next;
            _next = After(_current.OnsetSeconds + _current.LengthSeconds);
        }

        return _current;
    }

    private Movement After(double seconds)
    {
        var isJolt = _noise.Uniform() < JoltShare;
        var onset = seconds + _noise.Between(5, 20);
        var direction = Math.SinCos(_noise.Between(0, Math.Tau));
        var lengthSeconds = isJolt ? _noise.Between(0.4, 1) : _noise.Between(4, 10);
        var size = isJolt ? _noise.Between(2, 5) : _noise.Between(0.2, 0.6);
        return new Movement(isJolt, onset, lengthSeconds, new Point2(size * direction.Cos, size * direction.Sin));
    }
}
