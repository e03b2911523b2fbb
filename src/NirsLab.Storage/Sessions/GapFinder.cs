using NirsLab.Analysis.Sessions;

namespace NirsLab.Storage.Sessions;

/// <summary>Finds the gaps between one stream's samples, from their times.</summary>
/// <param name="LatestSeconds">The time of the latest sample so far, or null before the first.</param>
internal sealed record GapFinder(int Stream, double RateHz, double? LatestSeconds = null)
{
    // Two samples that are more periods apart than this have a gap between them.
    private const double GapPeriods = 1.75;

    /// <summary>Lists the gaps before and among the next samples.</summary>
    public List<SignalGap> GapsIn(double[] timesSeconds)
    {
        var gaps = new List<SignalGap>();
        var previousSeconds = LatestSeconds ?? timesSeconds[0];
        foreach (var seconds in timesSeconds)
        {
            if (seconds - previousSeconds > GapPeriods / RateHz)
            {
                gaps.Add(new SignalGap(Stream, previousSeconds + (1 / RateHz), seconds));
            }

            previousSeconds = seconds;
        }

        return gaps;
    }

    /// <summary>Returns the finder for the samples that follow these.</summary>
    public GapFinder After(double[] timesSeconds) => this with { LatestSeconds = timesSeconds[^1] };
}
