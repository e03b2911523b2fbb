namespace NirsLab.Protocols;

/// <summary>What the subject screen shows.</summary>
public sealed record Cue(string? Text = null, CueSymbol? Symbol = null)
{
    public static Cue Fixation { get; } = new(Symbol: CueSymbol.Cross);
}

public enum CueSymbol
{
    Cross,
    Dot,
    ArrowLeft,
    ArrowRight,
}
