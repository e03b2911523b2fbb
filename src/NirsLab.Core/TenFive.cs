namespace NirsLab.Core;

/// <summary>
/// Computes the 10-5 system (Oostenveld and Praamstra 2001) from its definition, on a sphere round the origin with x to
/// the right, y to the nose and z up. The ring through Fpz, T7 and Oz is the equator, which gives a real head's 35 cm
/// from nasion to inion.
/// </summary>
public static class TenFive
{
    public const double RadiusMm = 90;

    /// <summary>This is the angle from Cz to the nasion, the inion or an ear.</summary>
    public const double RimDegrees = 112.5;
    private const int DegreesPerRingStep = 9;
    private const int FirstRowStep = 3;
    private const int CentralRow = 7;
    private const int ArcsPerSide = 8;

    // These are the rows that run from left to right, listed from front to back in steps of 5% of the nasion-inion arc.
    // Each has one prefix near the midline and another over the temples.
    private static readonly (string Inner, string Outer)[] Rows =
    [
        ("AFp", "AFp"),
        ("AF", "AF"),
        ("AFF", "AFF"),
        ("F", "F"),
        ("FFC", "FFT"),
        ("FC", "FT"),
        ("FCC", "FTT"),
        ("C", "T"),
        ("CCP", "TTP"),
        ("CP", "TP"),
        ("CPP", "TPP"),
        ("P", "P"),
        ("PPO", "PPO"),
        ("PO", "PO"),
        ("POO", "POO"),
    ];

    private static readonly Dictionary<string, string> OtherNames = new(StringComparer.OrdinalIgnoreCase)
    {
        ["T3"] = "T7",
        ["T4"] = "T8",
        ["T5"] = "P7",
        ["T6"] = "P8",
    };

    public static IReadOnlyList<Electrode> Positions { get; } =
    [
        .. Ring(percentUp: 0, front: "N", back: "I", leftNumber: 9, suffix: ""),
        .. Ring(percentUp: 5, front: "NFp", back: "OI", leftNumber: 9, suffix: "h"),
        .. Ring(percentUp: 10, front: "Fp", back: "O", leftNumber: 7, suffix: ""),
        .. Contours(),
    ];

    public static IReadOnlyList<Landmark> Landmarks { get; } =
    [new("Nz", At("Nz")), new("LPA", At("T9")), new("RPA", At("T10")), new("Iz", At("Iz"))];

    /// <summary>Finds a position by its name in any letter case, or by the older names T3 to T6.</summary>
    public static Electrode? Find(string label)
    {
        var currentName = OtherNames.GetValueOrDefault(label, label);
        return Positions.FirstOrDefault(position =>
            position.Label.Equals(currentName, StringComparison.OrdinalIgnoreCase)
        );
    }

    public static Point3 At(string label)
    {
        var position = Find(label);
        if (position is null)
        {
            throw new InputException($"'{label}' is not a position of the 10-5 system.");
        }

        return position.PositionMm;
    }

    /// <param name="azimuthDegrees">From the nose towards the right.</param>
    private static Point3 OnSphere(double fromVertexDegrees, double azimuthDegrees)
    {
        var down = double.SinCosPi(fromVertexDegrees / 180);
        var azimuth = double.SinCosPi(azimuthDegrees / 180);
        return new Point3(down.SinPi * azimuth.SinPi, down.SinPi * azimuth.CosPi, down.CosPi).Times(RadiusMm);
    }

    /// <summary>Converts a height, in percent of the nasion-inion arc, to an angle. The vertex is at 50%.</summary>
    private static double FromVertexDegrees(double percentUp) => RimDegrees * (1 - (percentUp / 50));

    /// <summary>Returns a ring round the head, in steps of 5% of the way from front to back on either side.</summary>
    /// <param name="leftNumber">The number of the ring's positions over the left temple.</param>
    private static IEnumerable<Electrode> Ring(
        double percentUp,
        string front,
        string back,
        int leftNumber,
        string suffix
    )
    {
        // Step 0 is at the front and step 20 at the back. Negative steps are on the left, whose numbers are odd.
        for (var step = -19; step <= 20; step++)
        {
            var right = step > 0 ? 1 : 0;
            var label = Math.Abs(step) switch
            {
                0 => $"{front}z",
                1 => $"{front}{1 + right}h",
                2 => $"{front}{1 + right}",
                18 => $"{back}{1 + right}",
                19 => $"{back}{1 + right}h",
                20 => $"{back}z",
                var row => $"{Rows[row - FirstRowStep].Outer}{leftNumber + right}{suffix}",
            };
            yield return new Electrode(label, OnSphere(FromVertexDegrees(percentUp), DegreesPerRingStep * step));
        }
    }

    /// <summary>Returns the positions of all rows inside the 10% ring, from front to back.</summary>
    private static IEnumerable<Electrode> Contours() => Enumerable.Range(0, Rows.Length).SelectMany(Contour);

    /// <summary>
    /// Returns one row's positions. They lie on the circle through its midline point and its two points on the 10%
    /// ring, cut into sixteen equal arcs.
    /// </summary>
    private static IEnumerable<Electrode> Contour(int row)
    {
        var midline = OnSphere(RimDegrees * (CentralRow - row) / 10, 0);
        var edge = OnSphere(FromVertexDegrees(10), DegreesPerRingStep * (row + FirstRowStep));
        var chordMiddle = edge with { X = 0 };
        var height = midline.DistanceTo(chordMiddle);
        var radius = ((edge.X * edge.X) + (height * height)) / (2 * height);
        var up = midline.Minus(chordMiddle).Unit();
        var halfArc = Math.Atan2(edge.X, radius - height);
        for (var step = 1 - ArcsPerSide; step < ArcsPerSide; step++)
        {
            var turn = Math.SinCos(halfArc * step / ArcsPerSide);
            var onMidplane = midline.Plus(up.Times(radius * (turn.Cos - 1)));
            yield return new Electrode(ContourLabel(row, step), onMidplane with { X = radius * turn.Sin });
        }
    }

    /// <summary>Names the position that is some arcs right of the midline, such as C2h, C2, C4h and C4.</summary>
    private static string ContourLabel(int row, int step)
    {
        if (step == 0)
        {
            return $"{Rows[row].Inner}z";
        }

        var evenNumber = 2 * ((Math.Abs(step) + 1) / 2);
        var number = step < 0 ? evenNumber - 1 : evenNumber;
        var prefix = number >= 7 ? Rows[row].Outer : Rows[row].Inner;
        var half = step % 2 == 0 ? "" : "h";
        return $"{prefix}{number}{half}";
    }
}
