using NirsLab.Analysis.Statistics;

namespace NirsLab.Analysis.Groups;

/// <summary>Compares two values of each subject. The difference is the first less the second.</summary>
public sealed record PairedComparison(GroupMean Difference, TestResult T, TestResult SignedRank)
{
    /// <summary>Runs both tests. A subject who lacks either value is left out.</summary>
    public static PairedComparison Of(IReadOnlyList<double> first, IReadOnlyList<double> second) =>
        new(
            GroupMean.Of(first.Zip(second, (one, other) => one - other)),
            GroupTests.PairedT(first, second),
            GroupTests.SignedRank(first, second)
        );
}
