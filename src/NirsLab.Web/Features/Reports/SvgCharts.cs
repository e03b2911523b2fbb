using System.Xml.Linq;
using NirsLab.Analysis.Maps;
using NirsLab.Analysis.Quality;
using NirsLab.Analysis.Responses;
using NirsLab.Formats.Text;

namespace NirsLab.Web.Features.Reports;

/// <summary>A report's figure, with the numbers behind it.</summary>
public sealed record SvgChart(string Title, XElement Image, IReadOnlyList<object?[]> Rows)
{
    public byte[] Csv()
    {
        using var stream = new MemoryStream();
        using (var table = new TableWriter(stream))
        {
            Rows.ToList().ForEach(row => table.Row(row));
        }

        return stream.ToArray();
    }
}

/// <summary>Charts that need no script, so that a report prints and keeps.</summary>
internal static class SvgCharts
{
    private const int Left = 58,
        Top = 24,
        Bottom = 40,
        Right = 12;
    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    public static SvgChart Lines(
        string title,
        string xTitle,
        string yTitle,
        IReadOnlyList<(string Name, string Colour, ResponseCurve Curve)> curves,
        IReadOnlyList<Marker> shaded,
        int width = 420
    )
    {
        const int Height = 260;
        var xs = Span(curves.SelectMany(line => line.Curve.TimesSeconds));
        var ys = Span(curves.SelectMany(line => line.Curve.Mean.Concat(line.Curve.Lower).Concat(line.Curve.Upper)));
        double X(double value) =>
            Math.Round(
                Left + ((Math.Clamp(value, xs.From, xs.To) - xs.From) / (xs.To - xs.From) * (width - Left - Right)),
                1
            );
        double Y(double value) =>
            Math.Round(Height - Bottom - ((value - ys.From) / (ys.To - ys.From) * (Height - Top - Bottom)), 1);
        string Path(IEnumerable<(double X, double Y)> points) =>
            string.Concat(
                points
                    .Prepend((X: 0, Y: double.NaN))
                    .Zip(points)
                    .Select(step =>
                        !double.IsFinite(step.Second.Y)
                            ? ""
                            : $"{(double.IsFinite(step.First.Y) ? 'L' : 'M')}{X(step.Second.X)} {Y(step.Second.Y)}"
                    )
            );
        var image = Image(
            title,
            width,
            Height,
            shaded
                .Take(300)
                .Select(marker =>
                    Shape(
                        "rect",
                        ("x", X(marker.OnsetSeconds)),
                        ("y", Top),
                        (
                            "width",
                            Math.Max(
                                1,
                                Math.Round(X(marker.OnsetSeconds + marker.DurationSeconds) - X(marker.OnsetSeconds), 1)
                            )
                        ),
                        ("height", Height - Top - Bottom),
                        ("fill", "#e8ecec")
                    )
                ),
            Ticks(ys)
                .SelectMany(tick =>
                    new[]
                    {
                        Shape(
                            "path",
                            ("d", $"M{Left} {Y(tick)}H{width - Right}"),
                            ("stroke", tick == 0 ? "#777" : "#ddd")
                        ),
                        Text($"{tick:G4}", Left - 5, Y(tick) + 4, "end"),
                    }
                ),
            Ticks(xs).Select(tick => Text($"{tick:G6}", X(tick), Height - Bottom + 15)),
            curves
                .Select(line =>
                    line.Curve.TimesSeconds.Zip(line.Curve.Upper)
                        .Concat(line.Curve.TimesSeconds.Zip(line.Curve.Lower).Reverse())
                        .Where(point => double.IsFinite(point.Second))
                        .ToList()
                )
                .Zip(curves, (band, line) =>
                    Shape("path", ("d", Path(band)), ("fill", $"rgb({line.Colour})"), ("opacity", 0.15))
                ),
            curves.Select(line =>
                Shape(
                    "path",
                    ("d", Path([.. line.Curve.TimesSeconds.Zip(line.Curve.Mean)])),
                    ("fill", "none"),
                    ("stroke", $"rgb({line.Colour})"),
                    ("stroke-width", 1.3)
                )
            ),
            curves.Select(
                (line, index) =>
                    Text($"— {line.Name}", Left + (110 * index), 14, "start", ("fill", $"rgb({line.Colour})"))
            ),
            Text(xTitle, (Left + width) / 2.0, Height - 6),
            Text(yTitle, -Height / 2.0, 12, "middle", ("transform", "rotate(-90)"))
        );
        return new(
            title,
            image,
            [
                ["series", xTitle, yTitle, "lower", "upper"],
                .. curves.SelectMany(line =>
                    line.Curve.Mean.Select(
                        (mean, index) =>
                            new object?[]
                            {
                                line.Name,
                                line.Curve.TimesSeconds[index],
                                mean,
                                line.Curve.Lower.Skip(index).Cast<object>().FirstOrDefault(),
                                line.Curve.Upper.Skip(index).Cast<object>().FirstOrDefault(),
                            }
                    )
                ),
            ]
        );
    }

    public static SvgChart Map(
        string title,
        HeadLayout layout,
        IReadOnlyDictionary<string, double> values,
        double scale,
        string unit,
        IReadOnlyCollection<string> ringed
    )
    {
        const int Size = 260;
        var zoom = 105 / Math.Max(1, layout.Pairs.Max(placed => placed.Position.DistanceTo(default)));
        var image = Image(
            title,
            Size,
            Size + 20,
            layout.IsHead
                ? new[]
                {
                    Shape("circle", ("cx", 130), ("cy", 130), ("r", zoom), ("fill", "none"), ("stroke", "#777")),
                    Shape("path", ("d", $"M120 {130 - zoom}l10 -12l10 12"), ("fill", "none"), ("stroke", "#777")),
                    Text("Left", 20, 30),
                }
                : null,
            layout
                .Pairs.Where(placed =>
                    !placed.IsShort && double.IsFinite(values.GetValueOrDefault($"{placed.Pair}", double.NaN))
                )
                .Select(placed =>
                    Shape(
                        "circle",
                        ("cx", Math.Round(130 + (zoom * placed.Position.X), 1)),
                        ("cy", Math.Round(130 - (zoom * placed.Position.Y), 1)),
                        ("r", Math.Round(Math.Clamp(0.36 * zoom * layout.SpacingUnits, 3, 14), 1)),
                        ("fill", Colour(values[$"{placed.Pair}"] / scale)),
                        ("stroke", ringed.Contains($"{placed.Pair}") ? "#000" : "#bbb"),
                        ("stroke-width", ringed.Contains($"{placed.Pair}") ? 1.6 : 0.5)
                    )
                ),
            Enumerable
                .Range(0, 21)
                .Select(step =>
                    Shape(
                        "rect",
                        ("x", 78 + (5 * step)),
                        ("y", Size),
                        ("width", 5.2),
                        ("height", 10),
                        ("fill", Colour((step - 10) / 10.0))
                    )
                ),
            Text($"−{scale:G2} {unit}", 74, Size + 9, "end"),
            Text($"+{scale:G2} {unit}", 187, Size + 9, "start")
        );
        return new(
            title,
            image,
            [
                ["pair", unit],
                .. values.Select(value => new object?[] { value.Key, value.Value }),
            ]
        );
    }

    public static SvgChart Quality(QualityGrid grid)
    {
        const int Width = 860;
        string[] colours = ["#b3261e", "#f0c060", "#cfe6e4"];
        var rowHeight = Math.Clamp(600.0 / grid.Sites.Count, 1, 10);
        var cellWidth = (Width - Left - Right) / (double)grid.TimesSeconds.Length;
        var bottom = Top + (rowHeight * grid.Sites.Count);
        var end = grid.TimesSeconds[^1] + grid.TimesSeconds[0];
        var image = Image(
            "Quality",
            Width,
            (int)bottom + Bottom,
            colours.Select(
                (colour, level) =>
                    Shape(
                        "path",
                        ("fill", colour),
                        (
                            "d",
                            string.Concat(
                                from row in grid.Levels.Index()
                                from start in Enumerable.Range(0, row.Item.Length)
                                where row.Item[start] == level && (start == 0 || row.Item[start - 1] != level)
                                let length = cellWidth * row.Item.Skip(start).TakeWhile(own => own == level).Count()
                                select $"M{Left + (cellWidth * start):0.#} {Top + (rowHeight * row.Index):0.#}h{length:0.#}v{0.9 * rowHeight:0.#}h-{length:0.#}z"
                            )
                        )
                    )
            ),
            grid.Sites.Select(
                (site, row) =>
                    rowHeight < 7
                        ? null
                        : Text(site, Left - 4, Top + (rowHeight * (row + 0.8)), "end", ("font-size", 8))
            ),
            Ticks((0, end)).Select(tick => Text($"{tick}", Left + (tick / end * (Width - Left - Right)), bottom + 14)),
            Text("Dark red is bad, yellow fair, and pale green good.", Left, 14, "start"),
            Text("Time (s)", Width / 2.0, bottom + 32)
        );
        return new(
            "Quality by channel over time",
            image,
            [
                ["time (0 bad, 1 fair, 2 good)", .. grid.Sites],
                .. grid.TimesSeconds.Select(
                    (seconds, place) => (object?[])[seconds, .. grid.Levels.Select(row => (object)row[place])]
                ),
            ]
        );
    }

    private static (double From, double To) Span(IEnumerable<double> values) =>
        values.Where(double.IsFinite).DefaultIfEmpty().ToList() is var finite && finite.Max() - finite.Min() > 1e-9
            ? (finite.Min(), finite.Max())
            : (finite[0] - 1, finite[0] + 1);

    private static IEnumerable<double> Ticks((double From, double To) span)
    {
        var decade = Math.Pow(10, Math.Floor(Math.Log10((span.To - span.From) / 6)));
        var step = decade * ((int[])[1, 2, 5, 10]).First(multiple => (span.To - span.From) / (decade * multiple) <= 7);
        return Enumerable
            .Range(0, 9)
            .Select(count => ((Math.Ceiling(span.From / step) + count) * step) + 0)
            .Where(tick => tick <= span.To);
    }

    private static string Colour(double share)
    {
        (int, int)[] parts = share < 0 ? [(244, 70), (244, 35), (242, 135)] : [(244, 175), (244, 75), (242, 5)];
        return $"rgb({string.Join(',', parts.Select(part => (int)double.Lerp(part.Item1, part.Item2, Math.Min(1, Math.Abs(share)))))})";
    }

    private static string Legible(string text) =>
        string.Concat(text.Where(letter => System.Xml.XmlConvert.IsXmlChar(letter)));

    private static XElement Shape(string name, params (string Name, object Value)[] attributes) =>
        new(Svg + name, attributes.Select(attribute => new XAttribute(attribute.Name, attribute.Value)));

    private static XElement Text(
        string text,
        double x,
        double y,
        string anchor = "middle",
        params (string, object)[] more
    )
    {
        var element = Shape(
            "text",
            [("x", Math.Round(x, 1)), ("y", Math.Round(y, 1)), ("text-anchor", anchor), .. more]
        );
        element.Value = Legible(text);
        return element;
    }

    private static XElement Image(string title, int width, int height, params object?[] content)
    {
        var image = Shape(
            "svg",
            ("viewBox", $"0 0 {width} {height}"),
            ("width", width),
            ("role", "img"),
            ("aria-label", Legible(title)),
            ("font-family", "sans-serif"),
            ("font-size", 11)
        );
        image.Add(content);
        return image;
    }
}
