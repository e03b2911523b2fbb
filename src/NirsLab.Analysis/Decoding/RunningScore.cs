using NirsLab.Analysis.Statistics;

namespace NirsLab.Analysis.Decoding;

/// <summary>Scores a decoder's decisions during a session.</summary>
public static class RunningScore
{
    private const int Permutations = 1000;

    /// <summary>
    /// Returns the accuracy of a session's decisions on trials; null until each class has one. The decoder learns
    /// nothing during the session, so chance is estimated by shuffling its answers.
    /// </summary>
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
        var byChance = new double[Permutations];
        for (var permutation = 0; permutation < Permutations; permutation++)
        {
            random.Shuffle(choices);
            byChance[permutation] = Accuracy.BalancedOf(Accuracy.Confusion(design.Classes.Count, truths.Zip(choices)));
        }

        return Accuracy.Of(confusion, byChance);
    }
}
