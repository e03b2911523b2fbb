namespace NirsLab.Formats.Bids;

/// <summary>Describes a study that is to be exported.</summary>
public sealed record BidsStudy(
    string Name,
    string Description,
    string SoftwareVersion,
    IReadOnlyList<BidsSubject> Subjects
);

/// <summary>Describes a subject and lists their runs.</summary>
/// <param name="Code">The study's pseudonym.</param>
/// <param name="Sex"><c>female</c>, <c>male</c> or <c>other</c>.</param>
/// <param name="Handedness"><c>right</c>, <c>left</c> or <c>ambidextrous</c>.</param>
public sealed record BidsSubject(string Code, int? Age, string? Sex, string? Handedness, IReadOnlyList<BidsRun> Runs);

/// <summary>Describes one recording, which is opened only when it is written.</summary>
/// <param name="SignalOrigin">Where the signal came from, such as "Simulated subject". The sidecar states it.</param>
/// <param name="Open">
/// Called once, when the run's turn comes. An <see cref="InputException"/> skips the run with a notice.
/// </param>
public sealed record BidsRun(string Task, string SignalOrigin, Func<Recording> Open);
