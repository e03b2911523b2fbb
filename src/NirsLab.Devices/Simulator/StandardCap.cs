namespace NirsLab.Devices.Simulator;

/// <summary>
/// Defines the simulated subject's own montage: diagonal 30 mm grids over the motor strip and the forehead, with one
/// short pair in each patch.
/// </summary>
internal static class StandardCap
{
    private const double StepMm = 21.3;
    private const double ShortMm = 8;
    private const double MaxPairMm = 35;

    private static readonly (Patch Patch, Point3 PositionMm)[] Sources =
    [
        (Patch.LeftMotor, OnMotorGrid(-1, 1, 0)),
        (Patch.LeftMotor, OnMotorGrid(-1, -1, 0)),
        (Patch.RightMotor, OnMotorGrid(1, -1, 0)),
        (Patch.RightMotor, OnMotorGrid(1, 1, 0)),
        (Patch.Vertex, Head.FromEarLine(0, 0)),
        (Patch.Prefrontal, OnForeheadGrid(-1, -0.5)),
        (Patch.Prefrontal, OnForeheadGrid(1, -0.5)),
    ];

    private static readonly Point3[] LongDetectors =
    [
        .. from side in new[] { -1, 1 }
        from outward in new[] { -2, 0, 2 }
        from forward in new[] { 1, -1 }
        select OnMotorGrid(side, outward, forward),
        OnForeheadGrid(-2, 0.5),
        OnForeheadGrid(0, 0.5),
        OnForeheadGrid(2, 0.5),
    ];

    /// <summary>Each short detector listens to one source only.</summary>
    private static readonly (int Source, Point3 PositionMm)[] ShortDetectors =
    [
        (1, OnMotorGrid(-1, 1, ShortMm / StepMm)),
        (4, OnMotorGrid(1, 1, ShortMm / StepMm)),
        (5, Head.FromEarLine(0, ShortMm)),
        (6, OnForeheadGrid(-1 + (ShortMm / StepMm), -0.5)),
    ];

    public static Montage Montage { get; } =
        new(
            Numbered("S", Sources.Select(source => source.PositionMm)),
            Numbered("D", LongDetectors.Concat(ShortDetectors.Select(detector => detector.PositionMm)))
        )
        {
            Landmarks =
            [
                new("Nz", Head.FromMidline(Head.VertexToEarMm, 0)),
                new("LPA", Head.FromEarLine(-Head.VertexToEarMm, 0)),
                new("RPA", Head.FromEarLine(Head.VertexToEarMm, 0)),
            ],
        };

    public static IReadOnlyList<LightPath> Paths { get; } =
    [
        .. from source in Enumerable.Range(1, Sources.Length)
        from detector in Enumerable.Range(1, LongDetectors.Length)
        let path = PathBetween(source, detector)
        where path.DistanceMm < MaxPairMm
        select path,
        .. ShortDetectors.Select((detector, index) => PathBetween(detector.Source, LongDetectors.Length + index + 1)),
    ];

    /// <summary>Returns a place in grid steps from C3 (side −1) or C4 (side 1).</summary>
    private static Point3 OnMotorGrid(int side, double outward, double forward) =>
        Head.FromEarLine(side * (Head.VertexToHandMm + (outward * StepMm)), forward * StepMm);

    /// <summary>Returns a place in grid steps from the middle of the forehead.</summary>
    private static Point3 OnForeheadGrid(double right, double down) =>
        Head.FromMidline(Head.VertexToForeheadMm + (down * StepMm), right * StepMm);

    private static Optode[] Numbered(string prefix, IEnumerable<Point3> positionsMm) =>
        [.. positionsMm.Select((position, index) => new Optode(index + 1, $"{prefix}{index + 1}", position, null))];

    private static LightPath PathBetween(int source, int detector)
    {
        var from = Sources[source - 1].PositionMm;
        var to = Montage.Detectors[detector - 1].PositionMm!.Value;
        var midpoint = new Point3((from.X + to.X) / 2, (from.Y + to.Y) / 2, (from.Z + to.Z) / 2);
        return new LightPath(
            new OptodePair(source, detector),
            Sources[source - 1].Patch,
            midpoint,
            from.DistanceTo(to)
        );
    }
}
