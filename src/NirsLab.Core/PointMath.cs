namespace NirsLab.Core;

/// <summary>Treats points in space as vectors.</summary>
public static class PointMath
{
    public static Point3 Plus(this Point3 a, Point3 b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static Point3 Minus(this Point3 a, Point3 b) => a.Plus(b.Times(-1));

    public static Point3 Times(this Point3 a, double factor) => new(a.X * factor, a.Y * factor, a.Z * factor);

    public static double Dot(this Point3 a, Point3 b) => (a.X * b.X) + (a.Y * b.Y) + (a.Z * b.Z);

    public static Point3 Cross(this Point3 a, Point3 b) =>
        new((a.Y * b.Z) - (a.Z * b.Y), (a.Z * b.X) - (a.X * b.Z), (a.X * b.Y) - (a.Y * b.X));

    public static double Length(this Point3 a) => Math.Sqrt(a.Dot(a));

    public static Point3 Unit(this Point3 a) => a.Times(1 / a.Length());

    public static Point3 Centroid(this IReadOnlyList<Point3> points) =>
        points.Aggregate(Plus).Times(1.0 / points.Count);
}
