using MathNet.Numerics.LinearAlgebra;

namespace NirsLab.Signal.Layouts;

/// <summary>
/// The plane that best fits optodes in space, with unit axes as close to the montage's own as it allows.
/// </summary>
internal sealed record ProbePlane(Point3 CentreMm, Point3 AxisX, Point3 AxisY)
{
    // A normal that is closer to the x axis than this leaves too little of that axis in the plane.
    private const double MaxNormalAlongX = 0.9;

    public static ProbePlane Fit(IReadOnlyList<Point3> optodesMm)
    {
        var centre = optodesMm.Centroid();
        var offsets = Matrix<double>.Build.DenseOfRowArrays(
            optodesMm.Select(optode => optode.Minus(centre)).Select(offset => new[] { offset.X, offset.Y, offset.Z })
        );
        var leastSpread = offsets.TransposeThisAndMultiply(offsets).Evd(Symmetricity.Symmetric).EigenVectors.Column(0);

        // An eigenvector's sign is arbitrary, and the wrong one would mirror the probe.
        leastSpread *= Math.Sign(leastSpread[leastSpread.AbsoluteMaximumIndex()]);
        var normal = new Point3(leastSpread[0], leastSpread[1], leastSpread[2]);
        var across = Math.Abs(normal.X) < MaxNormalAlongX ? new Point3(1, 0, 0) : new Point3(0, 1, 0);
        var axisX = across.Minus(normal.Times(across.Dot(normal))).Unit();
        return new ProbePlane(centre, axisX, normal.Cross(axisX));
    }

    public Point2 Project(Point3 positionMm) =>
        new(positionMm.Minus(CentreMm).Dot(AxisX), positionMm.Minus(CentreMm).Dot(AxisY));
}
