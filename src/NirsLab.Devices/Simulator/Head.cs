namespace NirsLab.Devices.Simulator;

/// <summary>
/// Models the head as a sphere round the origin, with x to the subject's right, y to the nose and z up. Places are
/// given by arcs along the scalp.
/// </summary>
internal static class Head
{
    public const double RadiusMm = 90;

    /// <summary>This arc runs from Cz to either ear or to the nasion, which lie 10° below the equator.</summary>
    public const double VertexToEarMm = RadiusMm * Math.PI * 100 / 180;

    /// <summary>
    /// This arc runs from Cz to C3 or C4, over the hand areas. It is a fifth of the way from ear to ear.
    /// </summary>
    public const double VertexToHandMm = 0.4 * VertexToEarMm;

    /// <summary>This arc runs from Cz to between AFz and Fpz.</summary>
    public const double VertexToForeheadMm = 0.7 * VertexToEarMm;

    /// <summary>Returns the place reached from Cz along the line between the ears, and then forward.</summary>
    public static Point3 FromEarLine(double rightMm, double forwardMm)
    {
        var right = Math.SinCos(rightMm / RadiusMm);
        var forward = Math.SinCos(forwardMm / RadiusMm);
        return new Point3(
            RadiusMm * right.Sin * forward.Cos,
            RadiusMm * forward.Sin,
            RadiusMm * right.Cos * forward.Cos
        );
    }

    /// <summary>Returns the place reached from Cz along the midline, and then to the right.</summary>
    public static Point3 FromMidline(double forwardMm, double rightMm)
    {
        var mirrored = FromEarLine(forwardMm, rightMm);
        return new Point3(mirrored.Y, mirrored.X, mirrored.Z);
    }
}
