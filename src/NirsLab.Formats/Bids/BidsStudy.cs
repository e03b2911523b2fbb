namespace NirsLab.Formats.Bids;

internal sealed record BidsStudy(
    string Name,
    string Description,
    string SoftwareVersion,
    IReadOnlyList<BidsSubject> Subjects
);

/// <param name="Code">The study's pseudonym.</param>
/// <param name="Sex"><c>female</c>, <c>male</c> or <c>other</c>.</param>
/// <param name="Handedness"><c>right</c>, <c>left</c> or <c>ambidextrous</c>.</param>
internal sealed record BidsSubject(string Code, int? Age, string? Sex, string? Handedness, IReadOnlyList<BidsRun> Runs);

/// <param name="Source">Where the signal came from, such as "Simulated subject". The sidecar states it.</param>
/// <param name="Open">Called once, when the run's turn comes. An <see cref="InputException"/> skips the run with a notice.</param>
internal sealed record BidsRun(string Task, string Source, Func<Recording> Open);
