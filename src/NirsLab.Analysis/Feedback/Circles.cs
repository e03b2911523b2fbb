namespace NirsLab.Analysis.Feedback;

/// <summary>
/// Counts positive decisions in a row. Each fills a circle, and a negative one clears them all. The fourth is the
/// alarm, after which they start again.
/// </summary>
internal sealed class Circles(double decisionSeconds)
{
    public const int Count = 4;
    private const double PositiveLevel = 0.5;
    private const double RoundingTolerance = 1e-9;

    private long _nextDecision = 1;

    public int Filled { get; private set; }

    /// <summary>
    /// Returns the decision, if one is due. Without a signal the circles are cleared, since the decisions are no longer
    /// in a row.
    /// </summary>
    public bool? Take(double seconds, double? level)
    {
        if (seconds < (_nextDecision * decisionSeconds) - RoundingTolerance)
        {
            return null;
        }

        _nextDecision = (long)((seconds / decisionSeconds) + RoundingTolerance) + 1;
        var isPositive = level > PositiveLevel;
        Filled = isPositive ? (Filled % Count) + 1 : 0;
        return level is null ? null : isPositive;
    }
}
