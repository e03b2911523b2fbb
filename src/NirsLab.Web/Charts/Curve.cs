using NirsLab.Analysis;
using NirsLab.Analysis.Responses;

namespace NirsLab.Web.Charts;

/// <summary>Points that are drawn as a line, as dots or as both. A value that is not finite leaves a gap.</summary>
public sealed record Curve(string Name, Rgb Colour, double[] Xs, double[] Ys) : Series(Name, Xs)
{
    /// <summary>The width of a line that has many others close by.</summary>
    public const double ThinWidth = 1;

    private static readonly Dash[] Dashes = [Dash.Solid, Dash.Dashed, Dash.Dotted, Dash.DashDot];

    public bool HasLine { get; init; } = true;

    public double Width { get; init; } = 1.6;

    public Dash Dash { get; init; }

    /// <summary>The shape that is drawn at each point, or null for none.</summary>
    public Dot? Dot { get; init; }

    /// <summary>The 95% interval around the curve, or null for none.</summary>
    public IntervalBand? Band { get; init; }

    public bool IsInLegend { get; init; } = true;

    /// <summary>Whether the line goes straight on where a value is missing.</summary>
    public bool BridgesGaps { get; init; }

    /// <summary>What pointing at each dot shows in place of its coordinates.</summary>
    public IReadOnlyList<string>? HoverTexts { get; init; }

    /// <summary>
    /// Makes one of several curves that are neither HbO nor HbR. Its dashes tell it from its neighbours, as its colour
    /// does.
    /// </summary>
    public static Curve Numbered(int index, string name, double[] xs, double[] ys) =>
        new(name, ChartColours.Numbered(index), xs, ys) { Dash = Dashes[index % Dashes.Length] };

    /// <summary>
    /// Makes a curve of a long signal, reduced to the extremes of each stretch so that no spike is lost.
    /// </summary>
    internal static Curve OfSignal(
        string name,
        Rgb colour,
        double[] timesSeconds,
        double[] values,
        int maxPoints = Figure.MaxPoints
    )
    {
        var (reducedTimes, reducedValues) = Envelope.Of(timesSeconds, values, maxPoints);
        return new Curve(name, colour, reducedTimes, reducedValues);
    }

    /// <summary>Makes a curve of a mean, with its interval if enough trials or subjects went into it.</summary>
    internal static Curve OfMean(string name, Rgb colour, ResponseCurve mean, int count) =>
        new(name, colour, mean.TimesSeconds, mean.Mean)
        {
            Band = count >= ResponseCurve.MinCountForInterval ? new IntervalBand(mean.Lower, mean.Upper) : null,
        };

    /// <summary>Returns the curve with dots in place of its line.</summary>
    public Curve AsDots(DotShape shape = DotShape.Circle, int size = Dot.DefaultSize) =>
        this with
        {
            HasLine = false,
            Dot = new Dot(shape, size),
        };
}

/// <summary>The lower and upper edge of an interval around a curve.</summary>
public sealed record IntervalBand(double[] Lower, double[] Upper);

/// <summary>The mark at each point of a curve.</summary>
/// <param name="Size">Its width in pixels.</param>
public sealed record Dot(DotShape Shape = DotShape.Circle, int Size = Dot.DefaultSize)
{
    public const int DefaultSize = 6;
}

/// <summary>The shapes that tell kinds of dot apart without colour.</summary>
public enum DotShape
{
    Circle,
    Square,
    Triangle,
    Diamond,
}

/// <summary>The patterns that tell lines apart without colour.</summary>
public enum Dash
{
    Solid,
    Dashed,
    Dotted,
    DashDot,
}
