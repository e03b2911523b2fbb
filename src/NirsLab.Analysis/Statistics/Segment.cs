namespace NirsLab.Analysis.Statistics;

/// <summary>An unbroken stretch of a signal's samples.</summary>
internal readonly record struct Segment(int Start, int Count);
