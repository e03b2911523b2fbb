using NirsLab.Protocols.Design;

namespace NirsLab.Protocols.Timelines;

/// <summary>Says what the subject screen shows and plays.</summary>
public sealed record Cue(string? Text = null, CueSymbol? Symbol = null)
{
    /// <summary>This is a smaller line under the text.</summary>
    public string? Detail { get; init; }

    /// <summary>This is the hash of an uploaded image.</summary>
    public string? Image { get; init; }

    /// <summary>This is the hash of an uploaded sound.</summary>
    public string? Sound { get; init; }

    public Tone? Tone { get; init; }

    /// <summary>These tiles form a ring, clockwise from the top.</summary>
    public IReadOnlyList<TileColour>? Tiles { get; init; }

    public TileColour? Swatch { get; init; }

    public RatingScale? Scale { get; init; }

    public FeedbackDisplay? Feedback { get; init; }
}

/// <summary>Describes a sine tone.</summary>
public sealed record Tone(double Hertz, double Seconds);

/// <summary>Describes a rating scale from 1 up, and the words at its two ends.</summary>
public sealed record RatingScale(int Levels, string LowLabel, string HighLabel);

/// <summary>Names a shape that the subject screen can draw.</summary>
public enum CueSymbol
{
    Cross,
    Dot,
    ArrowLeft,
    ArrowRight,
    ArrowUp,
    ArrowDown,
    Circle,
    Square,
    Triangle,
}

/// <summary>Names the colours of the spatial n-back task's tiles.</summary>
public enum TileColour
{
    Dark,
    Red,
    Magenta,
    Blue,
    Cyan,
    Green,
    Yellow,
    White,
}
