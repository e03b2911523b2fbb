namespace NirsLab.Formats.Xdf;

/// <summary>
/// Holds one measurement of how far the recorder's clock is ahead of a sender's, at a time on the sender's clock.
/// </summary>
internal readonly record struct ClockOffset(double TimeSeconds, double OffsetSeconds);
