namespace NirsLab.Web.Charts.Pages;

/// <summary>Escapes text for Plotly, which would otherwise read some HTML in it, including links.</summary>
internal static class PlotlyText
{
    public static string Escape(string text) =>
        text.Replace("&", "&amp;", StringComparison.Ordinal)
            .Replace("<", "&lt;", StringComparison.Ordinal)
            .Replace(">", "&gt;", StringComparison.Ordinal)
            .Replace("\n", "<br>", StringComparison.Ordinal);
}
