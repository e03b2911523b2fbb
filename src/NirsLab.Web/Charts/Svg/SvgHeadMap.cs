using System.Xml.Linq;
using NirsLab.Signal.Layouts;
using static NirsLab.Web.Charts.Svg.SvgElements;

namespace NirsLab.Web.Charts.Svg;

/// <summary>Draws one value for each long pair on the head, as SVG for a report.</summary>
/// <param name="values">The values, by the name of their pair.</param>
/// <param name="scale">The value at the positive end of the colour scale.</param>
/// <param name="ringed">The names of the pairs that get a black ring.</param>
internal sealed class SvgHeadMap(
    HeadLayout layout,
    IReadOnlyDictionary<string, double> values,
    double scale,
    string unit,
    IReadOnlyCollection<string> ringed
)
{
    private const int Size = 260;
    private const double Centre = Size / 2.0;
    private const double MaxRadius = 105;
    private const int KeyHeight = 10;
    private const int KeySteps = 21;
    private const double KeyStepWidth = 5;
    private const double TextGap = 4;

    // A pair's dot takes this share of the distance to its neighbours, within limits that keep it legible.
    private const double DotShare = 0.36;
    private const double MinDotRadius = 3;
    private const double MaxDotRadius = 14;
    private const double RingWidth = 1.6;
    private const double OutlineWidth = 0.5;

    // The head's outline has a radius of one unit, and the map shrinks if pairs lie outside it.
    private readonly double _pixelsPerUnit =
        MaxRadius / Math.Max(1, layout.Pairs.Max(placed => placed.Position.DistanceTo(default)));

    public XElement Draw(string title)
    {
        var image = Image(title, Size, Size + (2 * KeyHeight));
        if (layout.IsHead)
        {
            image.Add(DrawHead());
        }

        foreach (var placed in layout.Pairs.Where(placed => !placed.IsShort))
        {
            var name = $"{placed.Pair}";
            if (values.TryGetValue(name, out var value) && double.IsFinite(value))
            {
                image.Add(DrawPair(placed.Position, value, ringed.Contains(name)));
            }
        }

        image.Add(DrawKey());
        return image;
    }

    private IEnumerable<XElement> DrawHead()
    {
        var outline = Circle(Centre, Centre, _pixelsPerUnit, "none").With("stroke", AxisColour);
        var nose = Line($"M{Centre} {Centre - _pixelsPerUnit}m-10 0l10 -12l10 12", AxisColour);
        return [outline, nose, Label("Left", x: 20, y: 30)];
    }

    private XElement DrawPair(Point2 position, double value, bool isRinged)
    {
        var x = Centre + (_pixelsPerUnit * position.X);
        var y = Centre - (_pixelsPerUnit * position.Y);
        var radius = Math.Clamp(DotShare * _pixelsPerUnit * layout.SpacingUnits, MinDotRadius, MaxDotRadius);
        var colour = ColourScale.Diverging.At((1 + (value / scale)) / 2);
        return Circle(x, y, radius, colour.Css())
            .With("stroke", isRinged ? "#000" : "#bbb")
            .With("stroke-width", isRinged ? RingWidth : OutlineWidth);
    }

    private IEnumerable<XElement> DrawKey()
    {
        const double Left = Centre - (KeySteps * KeyStepWidth / 2);
        const double Right = Left + (KeySteps * KeyStepWidth);
        const double Baseline = Size + KeyHeight - 1;

        // Steps overlap a little, so that no seam shows between them.
        const double Overlap = 0.2;
        for (var step = 0; step < KeySteps; step++)
        {
            var colour = ColourScale.Diverging.At(step / (KeySteps - 1.0));
            yield return Rectangle(Left + (KeyStepWidth * step), Size, KeyStepWidth + Overlap, KeyHeight, colour.Css());
        }

        yield return Label($"−{scale:G2} {unit}", Left - TextGap, Baseline, "end");
        yield return Label($"+{scale:G2} {unit}", Right + TextGap, Baseline, "start");
    }
}
