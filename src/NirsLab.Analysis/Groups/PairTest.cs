using NirsLab.Analysis.Statistics;

namespace NirsLab.Analysis.Groups;

/// <summary>The group's test at one pair.</summary>
/// <param name="QValue">The p-value adjusted for the false discovery rate over the map's pairs.</param>
public sealed record PairTest(OptodePair Pair, GroupMean Effect, TestResult Test, double QValue)
{
    public bool IsDiscovery => QValue < GroupMap.FalseDiscoveryRate;
}
