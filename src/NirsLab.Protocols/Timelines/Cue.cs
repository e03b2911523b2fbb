using NirsLab.Protocols.Design;

namespace NirsLab.Protocols.Timelines;

/// <summary>What the subject screen shows and plays.</summary>
internal sealed record Cue(string? Text = null, CueSymbol? Symbol = null)
{
    /// <summary>A smaller line under the text.</summary>
    public string? Detail { get; init; }

    /// <summary>An upload's hash.</summary>
    public string? Image { get; init; }

    /// <summary>An upload's hash.</summary>
    public string? Sound { get; init; }

    public Tone? Tone { get; init; }

    /// <summary>A ring, clockwise from the top.</summary>
    public IReadOnlyList<TileColour>? Tiles { get; init; }

    public TileColour? Swatch { get; init; }

    public RatingScale? Scale { get; init; }

    public FeedbackDisplay? Feedback { get; init; }
}

internal sealed record Tone(double Hertz, double Seconds);

internal sealed record RatingScale(int Levels, string LowLabel, string HighLabel);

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

internal enum TileColour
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
