namespace NirsLab.Tests.Integration;

/// <summary>Holds the tests that follow a real clock, which run one at a time after the others.</summary>
[CollectionDefinition(DisableParallelization = true)]
public sealed class Alone;
