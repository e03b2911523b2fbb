namespace NirsLab.Signal.Layouts;

/// <summary>A pair, and where its middle is drawn.</summary>
public sealed record PlacedPair(OptodePair Pair, Point2 Position, bool IsShort);
