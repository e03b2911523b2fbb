namespace NirsLab.Web.Components;

/// <summary>Converts points of a drawn montage to the SVG coordinates that <see cref="HeadOutline"/> uses.</summary>
internal static class HeadCoordinates
{
    /// <summary>The head's radius in SVG units.</summary>
    public const double Radius = 100;

    private const int Decimals = 2;

    public static double X(Point2 point) => Math.Round(Radius * point.X, Decimals);

    /// <summary>Returns the y coordinate, which in SVG grows downwards.</summary>
    public static double Y(Point2 point) => Math.Round(-Radius * point.Y, Decimals);

    /// <summary>Returns the SVG transform that moves a shape from the origin to a point.</summary>
    public static string MoveTo(Point2 point) => $"translate({X(point)} {Y(point)})";
}
