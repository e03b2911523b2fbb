using NirsLab.Analysis.Statistics;

namespace NirsLab.Analysis.Groups;

/// <param name="QValue">The p-value adjusted for the false discovery rate over the map's pairs.</param>
public sealed record PairTest(OptodePair Pair, GroupMean Effect, TestResult Test, double QValue)
{
    public bool IsDiscovery => QValue < GroupMap.FalseDiscoveryRate;
}

/// <summary>A t test over subjects at each pair.</summary>
internal static class GroupMap
{
    public const double FalseDiscoveryRate = 0.05;

    /// <summary>The response against the baseline before the cue.</summary>
    public static IReadOnlyList<PairTest> Of(IReadOnlyList<ConditionResponse> subjects, Chromophore chromophore) =>
        Tested(subjects, pair => [.. subjects.Select(subject => subject.Mean(pair, chromophore))]);

    /// <summary>One condition less another, within each subject.</summary>
    public static IReadOnlyList<PairTest> OfDifference(
        IReadOnlyList<(ConditionResponse First, ConditionResponse Second)> subjects,
        Chromophore chromophore
    ) =>
        Tested(subjects.Select(subject => subject.First), pair =>
            [
                .. subjects.Select(subject =>
                    subject.First.Mean(pair, chromophore) - subject.Second.Mean(pair, chromophore)
                ),
            ]
        );

    private static List<PairTest> Tested(IEnumerable<ConditionResponse> subjects, Func<OptodePair, double[]> valuesAt)
    {
        var tests = subjects
            .SelectMany(subject => subject.Pairs)
            .Distinct()
            .OrderBy(pair => (pair.Source, pair.Detector))
            .Select(pair => (Pair: pair, Values: valuesAt(pair)))
            .Select(own => new PairTest(
                own.Pair,
                GroupMean.Of(own.Values),
                GroupTests.OneSampleT(own.Values),
                double.NaN
            ))
            .ToList();
        return
        [
            .. tests.Zip(GroupTests.FalseDiscovery(tests.ConvertAll(own => own.Test.PValue)), (own, adjusted) =>
                own with
                {
                    QValue = adjusted,
                }
            ),
        ];
    }
}
