// These tests often wait for a device or a server, so there is room for one more than two cores would suggest.
[assembly: Xunit.v3.Parallelization(MaxThreads = 3)]

namespace NirsLab.Tests.Integration;

/// <summary>Holds the tests that follow a real clock, which run one at a time after the others.</summary>
[CollectionDefinition(DisableParallelization = true)]
public sealed class Alone;
