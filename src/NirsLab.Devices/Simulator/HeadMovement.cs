namespace NirsLab.Devices.Simulator;

/// <summary>A lean of the head and back, or a brief jolt, under a raised cosine.</summary>
/// <param name="Size">To the right and forward: radians for a lean, m/s² for a jolt.</param>
internal sealed record Movement(bool IsJolt, double OnsetSeconds, double LengthSeconds, Point2 Size)
{
    public double Envelope(double seconds) =>
        (seconds - OnsetSeconds) / LengthSeconds is > 0 and < 1 and var part ? (1 - Math.Cos(Math.Tau * part)) / 2 : 0;
}

/// <summary>How a restless subject's head moves. It depends on the seed alone, so each stream can keep a copy and all agree.</summary>
internal sealed class HeadMovement(int seed)
{
    private const double JoltShare = 0.35;

    private readonly SeededNoise _noise = new(seed, "movement");
    private Movement? _current;
    private Movement? _next;

    /// <summary>For times that only rise: the last movement to have begun. The pause between two outlasts any lag of their effects.</summary>
    public Movement? Latest(double seconds)
    {
        _next ??= After(0);
        while (_next.OnsetSeconds <= seconds)
        {
            (_current, _next) = (_next, After(_next.OnsetSeconds + _next.LengthSeconds));
        }

        return _current;
    }

    private Movement After(double seconds)
    {
        var isJolt = _noise.Uniform() < JoltShare;
        var onset = seconds + _noise.Between(5, 20);
        var direction = Math.SinCos(_noise.Between(0, Math.Tau));
        var (length, size) = isJolt
            ? (_noise.Between(0.4, 1), _noise.Between(2, 5))
            : (_noise.Between(4, 10), _noise.Between(0.2, 0.6));
        return new Movement(isJolt, onset, length, new Point2(size * direction.Cos, size * direction.Sin));
    }
}
