// These tests often wait for the page, so there is room for one more than two cores would suggest.
[assembly: Xunit.v3.Parallelization(MaxThreads = 3)]

namespace NirsLab.Tests.Browser;

/// <summary>Tests that must answer cues in time run one at a time, after the others.</summary>
[CollectionDefinition(DisableParallelization = true)]
public sealed class Alone;
