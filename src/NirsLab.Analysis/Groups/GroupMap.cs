using NirsLab.Analysis.Statistics;

namespace NirsLab.Analysis.Groups;

/// <summary>Runs a t test over subjects at each pair.</summary>
public static class GroupMap
{
    public const double FalseDiscoveryRate = 0.05;

    /// <summary>Tests the response against the baseline before the cue.</summary>
    public static IReadOnlyList<PairTest> Of(IReadOnlyList<ConditionResponse> subjects, Chromophore chromophore) =>
        TestEachPair(subjects, pair => [.. subjects.Select(subject => subject.Mean(pair, chromophore))]);

    /// <summary>Tests one condition less another, within each subject.</summary>
    public static IReadOnlyList<PairTest> OfDifference(
        IReadOnlyList<(ConditionResponse First, ConditionResponse Second)> subjects,
        Chromophore chromophore
    )
    {
        double[] DifferencesAt(OptodePair pair) =>
            [
                .. subjects.Select(subject =>
                    subject.First.Mean(pair, chromophore) - subject.Second.Mean(pair, chromophore)
                ),
            ];

        return TestEachPair(subjects.Select(subject => subject.First), DifferencesAt);
    }

    private static List<PairTest> TestEachPair(
        IEnumerable<ConditionResponse> subjects,
        Func<OptodePair, double[]> valuesAt
    )
    {
        var pairs = subjects.SelectMany(subject => subject.Pairs).Distinct();
        var tests = new List<PairTest>();
        foreach (var pair in pairs.OrderBy(pair => (pair.Source, pair.Detector)))
        {
            var values = valuesAt(pair);
            tests.Add(new PairTest(pair, GroupMean.Of(values), GroupTests.OneSampleT(values), QValue: double.NaN));
        }

        var qValues = GroupTests.FalseDiscovery(tests.ConvertAll(test => test.Test.PValue));
        return [.. tests.Zip(qValues, (test, qValue) => test with { QValue = qValue })];
    }
}
