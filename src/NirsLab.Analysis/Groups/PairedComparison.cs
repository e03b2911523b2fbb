using NirsLab.Analysis.Statistics;

namespace NirsLab.Analysis.Groups;

/// <summary>Two values of each subject. The difference is the first less the second.</summary>
internal sealed record PairedComparison(GroupMean Difference, TestResult T, TestResult SignedRank)
{
    /// <summary>A subject who lacks either value is left out.</summary>
    public static PairedComparison Of(IReadOnlyList<double> first, IReadOnlyList<double> second) =>
        new(
            GroupMean.Of(first.Zip(second, (one, other) => one - other)),
            GroupTests.PairedT(first, second),
            GroupTests.SignedRank(first, second)
        );
}
