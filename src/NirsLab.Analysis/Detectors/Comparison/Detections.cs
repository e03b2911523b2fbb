using MathNet.Numerics;

namespace NirsLab.Analysis.Detectors.Comparison;

/// <summary>How often a detector fired in task windows, and how often in rest windows of the same length.</summary>
public sealed record Detections(int Hits, int Tasks, int FalseAlarms, int Rests)
{
    /// <summary>Fisher's exact test, one-sided, that tasks fire it more often than rests. NaN without both.</summary>
    public double PValue =>
        Tasks == 0 || Rests == 0
            ? double.NaN
            : Math.Min(
                1,
                Enumerable
                    .Range(Hits, Math.Min(Tasks - Hits, FalseAlarms) + 1)
                    .Sum(hits =>
                        Math.Exp(
                            SpecialFunctions.BinomialLn(Tasks, hits)
                                + SpecialFunctions.BinomialLn(Rests, Hits + FalseAlarms - hits)
                                - SpecialFunctions.BinomialLn(Tasks + Rests, Hits + FalseAlarms)
                        )
                    )
            );

    /// <summary>A window with no verdict counts on neither side.</summary>
    internal static Detections Of(IEnumerable<(bool IsTask, bool? Fired)> verdicts)
    {
        var known = verdicts.Where(verdict => verdict.Fired is not null).ToList();
        return new Detections(
            known.Count(verdict => verdict is (true, true)),
            known.Count(verdict => verdict.IsTask),
            known.Count(verdict => verdict is (false, true)),
            known.Count(verdict => !verdict.IsTask)
        );
    }
}
