namespace NirsLab.Web.Charts;

/// <summary>
/// Something that is drawn in a panel: a <see cref="Curve"/>, some <see cref="Bars"/> or a <see cref="HeatMap"/>.
/// </summary>
/// <param name="Xs">The x coordinates of the points, the bars or the map's columns.</param>
public abstract record Series(string Name, double[] Xs)
{
    /// <summary>Returns the coordinates of a number of categories: 0, 1, 2 and so on.</summary>
    public static double[] Indices(int count) => [.. Enumerable.Range(0, count).Select(index => (double)index)];
}

/// <summary>One bar for each category of the x axis.</summary>
public sealed record Bars(string Name, Rgb Colour, double[] Heights) : Series(Name, Indices(Heights.Length));

/// <summary>A grid of cells that are coloured by their values.</summary>
/// <param name="Name">What the values are, for the colour scale.</param>
/// <param name="Rows">One array for each of the <paramref name="Ys"/>, with a value for each x.</param>
public sealed record HeatMap(string Name, double[] Xs, double[] Ys, double[][] Rows, ColourScale Scale)
    : Series(Name, Xs)
{
    /// <summary>The values at the two ends of the scale, or null for the lowest and highest that occur.</summary>
    public Extent? Range { get; init; }
}
