using NirsLab.Analysis.Groups;
using NirsLab.Analysis.Statistics;
using NirsLab.Lab.Studies;

namespace NirsLab.Web.Features.Studies;

/// <summary>Words a study's results for the study view.</summary>
internal static class StudyWording
{
    public const string PercentagePoints = "percentage points";

    private const double MinShownProbability = 0.001;
    private const int MinSubjectsForSignedRank = 6;

    // A spread below this share of the mean is only rounding error, and would give a huge t.
    private const double RoundingShare = 1e-9;

    public static string Percent(double share) => double.IsFinite(share) ? $"{share:0%}" : "–";

    public static string Of(Chromophore chromophore) => chromophore == Chromophore.Hbo ? "HbO" : "HbR";

    /// <summary>Names a signal at a pair, or in the mean of the long pairs if the pair is null.</summary>
    public static string Of(Chromophore chromophore, OptodePair? pair) =>
        $"{Of(chromophore)}, {pair?.ToString() ?? "mean of the long pairs"}";

    public static string Of(PairTest pairTest)
    {
        var statistic = $"t({pairTest.Effect.Count - 1}) = {pairTest.Test.Statistic:0.00}";
        var probabilities = $"{Probability("p", pairTest.Test.PValue)}, {Probability("q", pairTest.QValue)}";
        return $"{pairTest.Pair}: {statistic}, {probabilities}";
    }

    public static string Of(PairedComparison comparison, string unit)
    {
        var (count, mean, low, high) = comparison.Difference;
        if (count == 0)
        {
            return "no subject has both, so there is nothing to test.";
        }

        if (count == 1)
        {
            return $"{mean:G3} {unit} in the one subject who has both. A test needs at least 2.";
        }

        if (high - low <= RoundingShare * Math.Abs(mean))
        {
            return $"{mean:G3} {unit} in each of {count} subjects. With no spread there is no t test.";
        }

        var estimate = $"{mean:G3} {unit} (95% interval {low:G3} to {high:G3}), n = {count} subjects.";
        var tTest = $"Paired t({count - 1}) = {comparison.T.Statistic:0.00}, {Probability("p", comparison.T.PValue)}";
        var text = $"{estimate} {tTest}; signed-rank {Probability("p", comparison.SignedRank.PValue)}.";
        if (count < MinSubjectsForSignedRank)
        {
            text += $" With fewer than {MinSubjectsForSignedRank} subjects the signed-rank test cannot reach 0.05.";
        }

        return text;
    }

    public static string OfArms(IReadOnlyList<double> real, IReadOnlyList<double> sham, string unit)
    {
        if (real.Count < 2 || sham.Count < 2)
        {
            var sizes = $"{Wording.Count(real.Count, "subject")} in the real arm and {sham.Count} in the sham arm";
            return $"{sizes} have this response. A test needs at least 2 in each.";
        }

        var realMean = $"{real.Average():G3} {unit} in the real arm (n = {real.Count})";
        var shamMean = $"{sham.Average():G3} {unit} in the sham arm (n = {sham.Count})";
        var probability = Probability("p", GroupTests.RankSum(real, sham).PValue);
        return $"Mean {realMean} and {shamMean}; rank-sum {probability}, not corrected for the choices above.";
    }

    /// <summary>
    /// Counts the sessions that are left out, as in "1 flagged, 2 aborted". The text is empty if none is.
    /// </summary>
    public static string Exclusions(IEnumerable<Session> sessions)
    {
        var counts = sessions.Select(StudyResults.Exclusion).OfType<string>().CountBy(reason => reason);
        return string.Join(", ", counts.Select(count => $"{count.Value} {count.Key}"));
    }

    public static string Size(IReadOnlyCollection<NumberedSession> sessions)
    {
        var subjectCount = sessions.DistinctBy(session => session.Subject).Count();
        return $"{Wording.Count(sessions.Count, "session")} of {Wording.Count(subjectCount, "subject")}";
    }

    private static string Probability(string name, double value) =>
        value < MinShownProbability ? $"{name} < {MinShownProbability}" : $"{name} = {value:0.000}";
}
