namespace NirsLab.Tests.Browser;

/// <summary>Tests that must answer cues in time run one at a time, after the others.</summary>
[CollectionDefinition(DisableParallelization = true)]
public sealed class Alone;
