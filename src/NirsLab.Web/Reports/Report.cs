using System.Text;
using System.Xml.Linq;
using NirsLab.Analysis.Responses;
using NirsLab.Web.Charts;
using NirsLab.Web.Charts.Svg;

namespace NirsLab.Web.Reports;

/// <summary>Everything that a report says, before it is laid out.</summary>
/// <param name="Unit">The unit of the hemoglobin, and so of the GLM's estimates.</param>
public sealed record Report(
    string Title,
    IReadOnlyList<ReportFact> Facts,
    IReadOnlyList<ReportSection> Sections,
    string Unit
);

/// <summary>One line of the list at the head of a report.</summary>
public sealed record ReportFact(string Name, string Value);

/// <summary>A part of a report. What could not be worked out has its reason among the sentences.</summary>
public sealed record ReportSection(string Title)
{
    public List<string> Sentences { get; } = [];

    public List<ReportChart> Charts { get; } = [];

    public IReadOnlyList<GlmEstimate> Estimates { get; set; } = [];

    public bool IsEmpty => Sentences.Count == 0 && Charts.Count == 0;
}

/// <summary>A report's image, with the numbers behind it as CSV.</summary>
public sealed record ReportChart(string Title, XElement Image, byte[] Csv)
{
    internal const int HalfWidth = 420;
    internal const int FullWidth = 860;

    private const int DefaultHeight = 260;

    public string Markup => Image.ToString(SaveOptions.DisableFormatting);

    public string ImageUrl => $"data:image/svg+xml;base64,{Convert.ToBase64String(Encoding.UTF8.GetBytes(Markup))}";

    public string DataUrl => $"data:text/csv;base64,{Convert.ToBase64String(Csv)}";

    internal static ReportChart Of(string title, Figure figure, int width = HalfWidth, int height = DefaultHeight)
    {
        var image = new SvgFigure(figure with { Height = height }, width).Draw(title);
        return new ReportChart(title, image, FigureTable.ToCsv(figure));
    }
}
