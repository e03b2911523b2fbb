namespace NirsLab.Web.Charts.Pages;

/// <summary>Keeps text as text. Plotly reads a subset of HTML in any of it, links included.</summary>
internal static class PlotlyText
{
    public static string Escape(string text) =>
        text.Replace("&", "&amp;", StringComparison.Ordinal)
            .Replace("<", "&lt;", StringComparison.Ordinal)
            .Replace(">", "&gt;", StringComparison.Ordinal)
            .Replace("\n", "<br>", StringComparison.Ordinal);
}
