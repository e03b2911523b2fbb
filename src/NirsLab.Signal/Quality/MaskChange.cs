namespace NirsLab.Signal.Quality;

/// <summary>From the sample at this time on, a pair or electrode is masked, or is in use again.</summary>
public sealed record MaskChange(double Seconds, string Site, bool IsMasked);
