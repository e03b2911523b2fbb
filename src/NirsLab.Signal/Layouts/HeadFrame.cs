namespace NirsLab.Signal.Layouts;

/// <summary>A head's centre and its unit axes, in the montage's coordinates.</summary>
public sealed record HeadFrame(Point3 CentreMm, Point3 Right, Point3 Forward, Point3 Up)
{
    // These span from a newborn's ear to a large adult's vertex.
    private const double MinRadiusMm = 35;
    private const double MaxRadiusMm = 170;

    // A file may list unused optodes at made-up positions.
    private const double MinShareOnHead = 0.8;

    // A point over 45 degrees below the ring through nasion and ears would be on the neck.
    private const double MaxProjectedRadius = 1.5;

    private const double FlatnessToleranceMm = 1e-6;

    private static readonly string[] NasionNames = ["nasion", "nz", "nas"];
    private static readonly string[] LeftEarNames = ["lpa", "al", "a1", "leftear", "left", "leftpreauricular", "t9"];
    private static readonly string[] RightEarNames =
    [
        "rpa",
        "ar",
        "a2",
        "rightear",
        "right",
        "rightpreauricular",
        "t10",
    ];

    /// <summary>
    /// Returns the frame that the nasion and ears define. Returns null if one is missing, or they do not make a head
    /// that the optodes lie on.
    /// </summary>
    public static HeadFrame? FromLandmarks(IReadOnlyList<Landmark> landmarks, IReadOnlyList<Point3> optodesMm)
    {
        if (
            Find(landmarks, NasionNames) is not { } nasion
            || Find(landmarks, LeftEarNames) is not { } leftEar
            || Find(landmarks, RightEarNames) is not { } rightEar
        )
        {
            return null;
        }

        var right = rightEar.Minus(leftEar).Unit();
        var centre = leftEar.Plus(right.Times(nasion.Minus(leftEar).Dot(right)));
        var forward = nasion.Minus(centre).Unit();

        // Only the angle from the vertical is drawn, so left-handed coordinates only need the up axis reversed.
        var up = right.Cross(forward);
        var isUpsideDown = optodesMm.Centroid().Minus(centre).Dot(up) < -MinRadiusMm / 2;
        var frame = new HeadFrame(centre, right, forward, isUpsideDown ? up.Times(-1) : up);
        Point3[] fiducials = [nasion, leftEar, rightEar];
        var isPlausible = fiducials.All(frame.IsOnHead) && frame.HasMostOnHead(optodesMm);
        return isPlausible ? frame : null;
    }

    /// <summary>
    /// Returns the usual frame (x right, y forward, z up, about the origin), or null if the optodes do not look like a
    /// head in it.
    /// </summary>
    public static HeadFrame? Assumed(IReadOnlyList<Point3> optodesMm)
    {
        var frame = new HeadFrame(default, new Point3(1, 0, 0), new Point3(0, 1, 0), new Point3(0, 0, 1));

        // A flat probe is often written with a constant third coordinate, and may happen to lie a head's radius from
        // the origin.
        var isFlatProbe = new[] { frame.Right, frame.Forward, frame.Up }.Any(axis =>
            optodesMm.All(optode => Math.Abs(optode.Minus(optodesMm[0]).Dot(axis)) < FlatnessToleranceMm)
        );
        return !isFlatProbe && frame.HasMostOnHead(optodesMm) ? frame : null;
    }

    /// <summary>
    /// Projects a position by the azimuthal equidistant projection, whose radius is the angle from the vertex in right
    /// angles.
    /// </summary>
    public Point2 Project(Point3 positionMm)
    {
        var offset = positionMm.Minus(CentreMm);
        var x = offset.Dot(Right);
        var y = offset.Dot(Forward);
        var radius = Math.Atan2(double.Hypot(x, y), offset.Dot(Up)) / (Math.PI / 2);
        var (sine, cosine) = Math.SinCos(Math.Atan2(y, x));
        return new Point2(radius * cosine, radius * sine);
    }

    private bool HasMostOnHead(IReadOnlyList<Point3> optodesMm) =>
        optodesMm.Count(IsOnHead) >= MinShareOnHead * optodesMm.Count;

    private bool IsOnHead(Point3 positionMm) =>
        positionMm.DistanceTo(CentreMm) is >= MinRadiusMm and <= MaxRadiusMm
        && Project(positionMm).DistanceTo(default) <= MaxProjectedRadius;

    /// <summary>
    /// Returns the position of the landmark that has the earliest of these names, whatever its case and punctuation.
    /// </summary>
    private static Point3? Find(IReadOnlyList<Landmark> landmarks, string[] names)
    {
        foreach (var name in names)
        {
            foreach (var landmark in landmarks)
            {
                var label = string.Concat(landmark.Label.Where(char.IsLetterOrDigit));
                if (label.Equals(name, StringComparison.OrdinalIgnoreCase))
                {
                    return landmark.PositionMm;
                }
            }
        }

        return null;
    }
}
