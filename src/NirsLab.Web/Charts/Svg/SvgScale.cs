namespace NirsLab.Web.Charts.Svg;

/// <summary>Maps the coordinates of one axis to pixels, and chooses its ticks.</summary>
/// <param name="FromPixel">Where the start of the range lies in the image.</param>
internal sealed record SvgScale(Axis Axis, Extent Range, double FromPixel, double ToPixel)
{
    private const int MaxTicks = 7;
    private const double MinSpan = 1e-9;

    private static readonly int[] RoundFactors = [1, 2, 5, 10, 20];

    /// <summary>Makes the scale of an axis, fitted to the data unless the axis has a range of its own.</summary>
    public static SvgScale Of(Axis axis, IEnumerable<double> coordinates, double fromPixel, double toPixel) =>
        new(axis, axis.Range ?? RangeOf(axis, coordinates), fromPixel, toPixel);

    /// <summary>Returns where a coordinate lies in the image. One outside the range lies on its edge.</summary>
    public double Pixel(double coordinate)
    {
        var from = Linear(Range.From);
        var share = (Linear(coordinate) - from) / (Linear(Range.To) - from);
        return SvgElements.Round(double.Lerp(FromPixel, ToPixel, Math.Clamp(share, 0, 1)));
    }

    public IEnumerable<(double Coordinate, string Text)> Ticks()
    {
        if (Axis.IsBare)
        {
            return [];
        }

        if (Axis.Categories is { } names)
        {
            return names.Select((name, index) => ((double)index, name));
        }

        var coordinates = Axis.IsLogarithmic ? PowersOfTen() : RoundNumbers();
        return coordinates.Select(coordinate => (coordinate, $"{coordinate:G6}"));
    }

    private static Extent RangeOf(Axis axis, IEnumerable<double> coordinates)
    {
        if (axis.Categories is { } names)
        {
            return new Extent(-0.5, names.Count - 0.5);
        }

        var finite = coordinates.Where(double.IsFinite).DefaultIfEmpty().ToList();
        var lowest = finite.Min();
        var highest = finite.Max();
        return highest - lowest > MinSpan ? new Extent(lowest, highest) : new Extent(lowest - 1, lowest + 1);
    }

    private double Linear(double coordinate) => Axis.IsLogarithmic ? Math.Log10(coordinate) : coordinate;

    private IEnumerable<double> PowersOfTen()
    {
        for (var exponent = Math.Ceiling(Linear(Range.From)); exponent <= Linear(Range.To); exponent++)
        {
            yield return Math.Pow(10, exponent);
        }
    }

    private IEnumerable<double> RoundNumbers()
    {
        var span = Range.To - Range.From;
        var decade = Math.Pow(10, Math.Floor(Math.Log10(span / MaxTicks)));
        var roundSteps = RoundFactors.Select(factor => decade * factor);
        var step = roundSteps.First(candidate => span / candidate <= MaxTicks);
        var firstMultiple = Math.Ceiling(Range.From / step);
        var candidates = Enumerable.Range(0, MaxTicks + 1).Select(count => (firstMultiple + count) * step);
        return candidates.Where(tick => tick <= Range.To);
    }
}
