using NirsLab.Analysis.Statistics;

namespace NirsLab.Analysis.Decoding;

internal static class RunningScore
{
    private const int Permutations = 1000;

    /// <summary>The accuracy of a session's decisions on trials; null until each class has one. The decoder is fixed, so chance is its answers in any order.</summary>
    public static Accuracy? Of(DecoderDesign design, IEnumerable<DecoderDecision> decisions)
    {
        var trials = decisions.Where(decision => decision is { IsSliding: false, Choice: not null }).ToList();
        var truths = trials.Select(trial => trial.Truth(design)!.Value).ToArray();
        var choices = trials.Select(trial => trial.Choice!.Value).ToArray();
        if (truths.Distinct().Count() < design.Classes.Count)
        {
            return null;
        }

        var random = new Random(0);
        var confusion = Accuracy.Confusion(design.Classes.Count, truths.Zip(choices));
        return Accuracy.Of(
            confusion,
            [
                .. Enumerable
                    .Range(0, Permutations)
                    .Select(_ =>
                    {
                        random.Shuffle(choices);
                        return Accuracy.BalancedOf(Accuracy.Confusion(design.Classes.Count, truths.Zip(choices)));
                    }),
            ]
        );
    }
}
