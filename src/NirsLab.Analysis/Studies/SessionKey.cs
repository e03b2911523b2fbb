namespace NirsLab.Analysis.Studies;

/// <summary>Says which of a study's sessions a result belongs to.</summary>
/// <param name="Subject">The subject's code.</param>
/// <param name="Number">The session's place among the subject's sessions of that protocol, counted from 1.</param>
public sealed record SessionKey(string Id, string Subject, int Number);

/// <summary>A session that could not be part of the group's averages, with the reason.</summary>
public sealed record LeftOutSession(SessionKey Key, string Reason);
