namespace NirsLab.Web.Charts;

/// <summary>One pair of axes in a <see cref="Figure"/>, with what is drawn on them.</summary>
public sealed record Panel(Axis X, Axis Y, IReadOnlyList<Series> Series)
{
    public PanelArea Area { get; init; } = new(0, 0, 1, 1);

    /// <summary>A short text above the panel, for a figure of many small ones.</summary>
    public string? Title { get; init; }

    public IReadOnlyList<ChartNote> Notes { get; init; } = [];

    /// <summary>Whether a unit is as long on one axis as on the other, so that circles look round.</summary>
    public bool HasEqualScales { get; init; }
}

/// <summary>Where a panel lies, in shares of its figure's width and height, counted from the top left.</summary>
public sealed record PanelArea(double Left, double Top, double Width, double Height);

/// <summary>A text at a point of a panel.</summary>
public sealed record ChartNote(string Text, double X, double Y);

/// <summary>A stretch of the x axis that is shaded, such as a trial. One of no length is drawn as a line.</summary>
public sealed record Shade(double From, double To)
{
    public string? Label { get; init; }

    /// <summary>Whether the stretch is marked as bad, which gives it a warning colour.</summary>
    public bool IsBad { get; init; }
}
