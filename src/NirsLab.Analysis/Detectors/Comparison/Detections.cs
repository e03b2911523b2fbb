using MathNet.Numerics;

namespace NirsLab.Analysis.Detectors.Comparison;

/// <summary>How often a detector fired in task windows, and how often in rest windows of the same length.</summary>
public sealed record Detections(int Hits, int Tasks, int FalseAlarms, int Rests)
{
    /// <summary>
    /// The one-sided p-value of Fisher's exact test that tasks fire the detector more often than rests. It is NaN
    /// unless there are windows of both kinds.
    /// </summary>
    public double PValue
    {
        get
        {
            if (Tasks == 0 || Rests == 0)
            {
                return double.NaN;
            }

            var maxExtraHits = Math.Min(Tasks - Hits, FalseAlarms);
            var asManyOrMoreHits = Enumerable.Range(Hits, maxExtraHits + 1);
            return Math.Min(1, asManyOrMoreHits.Sum(ProbabilityOf));
        }
    }

    /// <summary>Counts the verdicts. A window with no verdict counts on neither side.</summary>
    internal static Detections Of(IEnumerable<(bool IsTask, bool? Fired)> verdicts)
    {
        var known = verdicts.Where(verdict => verdict.Fired is not null).ToList();
        return new Detections(
            Hits: known.Count(verdict => verdict.IsTask && verdict.Fired == true),
            Tasks: known.Count(verdict => verdict.IsTask),
            FalseAlarms: known.Count(verdict => !verdict.IsTask && verdict.Fired == true),
            Rests: known.Count(verdict => !verdict.IsTask)
        );
    }

    /// <summary>Returns the hypergeometric probability that this many of all the firings fall in tasks.</summary>
    private double ProbabilityOf(int hits)
    {
        var firings = Hits + FalseAlarms;
        var logWays = SpecialFunctions.BinomialLn(Tasks, hits) + SpecialFunctions.BinomialLn(Rests, firings - hits);
        return Math.Exp(logWays - SpecialFunctions.BinomialLn(Tasks + Rests, firings));
    }
}
