using System.Xml;
using System.Xml.Linq;

namespace NirsLab.Web.Charts.Svg;

/// <summary>Makes the elements of an SVG image.</summary>
internal static class SvgElements
{
    public const string AxisColour = "#777";

    private static readonly XNamespace Namespace = "http://www.w3.org/2000/svg";

    /// <summary>Makes an empty image, with a title for screen readers.</summary>
    public static XElement Image(string title, int width, int height) =>
        Element("svg")
            .With("viewBox", $"0 0 {width} {height}")
            .With("width", width)
            .With("role", "img")
            .With("aria-label", WithoutInvalidXml(title))
            .With("font-family", "sans-serif")
            .With("font-size", 11);

    public static XElement Rectangle(double x, double y, double width, double height, string fill) =>
        Element("rect")
            .With("x", Round(x))
            .With("y", Round(y))
            .With("width", Round(width))
            .With("height", Round(height))
            .With("fill", fill);

    public static XElement Circle(double x, double y, double radius, string fill) =>
        Element("circle").With("cx", Round(x)).With("cy", Round(y)).With("r", Round(radius)).With("fill", fill);

    /// <summary>Makes a line from SVG's path commands.</summary>
    public static XElement Line(string commands, string stroke) => Area(commands, "none").With("stroke", stroke);

    /// <summary>Makes a filled shape from SVG's path commands.</summary>
    public static XElement Area(string commands, string fill) => Element("path").With("d", commands).With("fill", fill);

    /// <summary>Makes a text.</summary>
    /// <param name="anchor">Which part of the text lies at x: start, middle or end.</param>
    public static XElement Label(string text, double x, double y, string anchor = "middle")
    {
        var element = Element("text").With("x", Round(x)).With("y", Round(y)).With("text-anchor", anchor);
        element.Value = WithoutInvalidXml(text);
        return element;
    }

    public static XElement With(this XElement element, string attribute, object value)
    {
        element.SetAttributeValue(attribute, value);
        return element;
    }

    /// <summary>Rounds a coordinate to a tenth of a pixel, which keeps the file small.</summary>
    public static double Round(double pixels) => Math.Round(pixels, 1);

    private static XElement Element(string name) => new(Namespace + name);

    // Labels come from other people's files, and XML has no way to write some characters.
    private static string WithoutInvalidXml(string text) => string.Concat(text.Where(XmlConvert.IsXmlChar));
}
