using NirsLab.Analysis.Groups;
using NirsLab.Analysis.Statistics;
using NirsLab.Lab.Studies;

namespace NirsLab.Web.Features.Studies;

internal static class StudyWording
{
    public const string PercentagePoints = "percentage points";

    /// <summary>A spread this small beside its mean is rounding, and would give a huge t.</summary>
    private const double RoundingShare = 1e-9;

    public static string Percent(double? share) => share is { } known && double.IsFinite(known) ? $"{known:0%}" : "–";

    public static string Probability(string name, double value) =>
        value < 0.001 ? $"{name} < 0.001" : $"{name} = {value:0.000}";

    public static string Of(Chromophore chromophore) => chromophore == Chromophore.Hbo ? "HbO" : "HbR";

    public static string Of(PairedComparison comparison, string unit)
    {
        var (count, mean, low, high) = comparison.Difference;
        return count switch
        {
            0 => "no subject has both, so there is nothing to test.",
            1 => $"{mean:G3} {unit} in the one subject who has both. A test needs at least 2.",
            _ when high - low <= RoundingShare * Math.Abs(mean) =>
                $"{mean:G3} {unit} in each of {count} subjects. With no spread there is no t test.",
            _ => $"{mean:G3} {unit} (95% interval {low:G3} to {high:G3}), n = {count} subjects. "
                + $"Paired t({count - 1}) = {comparison.T.Statistic:0.00}, {Probability("p", comparison.T.PValue)}; signed-rank {Probability("p", comparison.SignedRank.PValue)}."
                + (count < 6 ? " With fewer than 6 subjects the signed-rank test cannot reach 0.05." : ""),
        };
    }

    public static string OfArms(IReadOnlyList<double> real, IReadOnlyList<double> sham, string unit) =>
        Math.Min(real.Count, sham.Count) < 2
            ? $"{Wording.Count(real.Count, "subject")} in the real arm and {sham.Count} in the sham arm have this response. A test needs at least 2 in each."
            : $"Mean {real.Average():G3} {unit} in the real arm (n = {real.Count}) and {sham.Average():G3} {unit} in the sham arm (n = {sham.Count}); "
                + $"rank-sum {Probability("p", GroupTests.RankSum(real, sham).PValue)}, not corrected for the choices above.";

    /// <summary>Such as "1 flagged, 2 aborted"; empty if none is left out.</summary>
    public static string Exclusions(IEnumerable<Session> sessions) =>
        string.Join(
            ", ",
            sessions
                .Select(StudyResults.Exclusion)
                .OfType<string>()
                .CountBy(reason => reason)
                .Select(count => $"{count.Value} {count.Key}")
        );

    public static string Size(IReadOnlyCollection<NumberedSession> sessions) =>
        $"{Wording.Count(sessions.Count, "session")} of {Wording.Count(sessions.DistinctBy(own => own.Subject).Count(), "subject")}";
}
