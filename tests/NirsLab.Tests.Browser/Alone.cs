namespace NirsLab.Tests.Browser;

/// <summary>Tests that follow a real clock run one at a time, after the others.</summary>
[CollectionDefinition(DisableParallelization = true)]
public sealed class Alone;
