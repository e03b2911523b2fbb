namespace NirsLab.Web.Charts;

/// <summary>The lowest and highest value that an axis or a colour scale shows.</summary>
public sealed record Extent(double From, double To);

/// <summary>One axis of a panel.</summary>
/// <param name="Title">The quantity with its unit. It may have several lines.</param>
public sealed record Axis(string Title)
{
    public static Axis Time { get; } = new("Time (s)");

    public static Axis TimeFromOnset { get; } = new("Time from onset (s)");

    /// <summary>What the axis shows, or null to fit it to the data.</summary>
    public Extent? Range { get; init; }

    /// <summary>
    /// The names of an axis that has no numbers. A series then gives the index of a name as its coordinate. On a y axis
    /// the first name is at the top.
    /// </summary>
    public IReadOnlyList<string>? Categories { get; init; }

    public bool IsLogarithmic { get; init; }

    /// <summary>Whether the axis has neither numbers nor grid lines.</summary>
    public bool IsBare { get; init; }

    public bool HasZeroLine { get; init; } = true;
}
