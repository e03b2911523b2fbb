namespace NirsLab.Core;

/// <summary>Marks a labelled event in a recording, such as a trial.</summary>
/// <param name="Value">The event's amplitude, as SNIRF has it.</param>
public sealed record Marker(double OnsetSeconds, double DurationSeconds, string Label, double Value = 1);
