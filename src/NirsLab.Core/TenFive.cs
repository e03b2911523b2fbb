namespace NirsLab.Core;

/// <summary>
/// The 10-5 system (Oostenveld and Praamstra 2001), computed from its definition on a sphere round the origin, with x to the right, y to
/// the nose and z up. The ring through Fpz, T7 and Oz is the equator, which gives a real head's 35 cm from nasion to inion.
/// </summary>
internal static class TenFive
{
    public const double RadiusMm = 90;

    /// <summary>From Cz to the nasion, the inion or an ear.</summary>
    public const double RimDegrees = 112.5;

    // The contours from left to right, 5% of the way from nasion to inion apart, each with the name that it has over the temples.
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

    public static IReadOnlyList<Electrode> Sites { get; } =
    [.. Ring(0, "N", "I", 9, ""), .. Ring(5, "NFp", "OI", 9, "h"), .. Ring(10, "Fp", "O", 7, ""), .. Contours()];

    public static IReadOnlyList<Landmark> Landmarks { get; } =
    [new("Nz", At("Nz")), new("LPA", At("T9")), new("RPA", At("T10")), new("Iz", At("Iz"))];

    /// <summary>In any letter case, and by the older names T3 to T6 too.</summary>
    public static Electrode? Find(string label) =>
        Sites.FirstOrDefault(site =>
            site.Label.Equals(OtherNames.GetValueOrDefault(label, label), StringComparison.OrdinalIgnoreCase)
        );

    public static Point3 At(string label) =>
        Find(label)?.PositionMm ?? throw new InputException($"'{label}' is not a position of the 10-5 system.");

    /// <param name="azimuthDegrees">From the nose towards the right.</param>
    private static Point3 OnSphere(double fromVertexDegrees, double azimuthDegrees)
    {
        var down = double.SinCosPi(fromVertexDegrees / 180);
        var round = double.SinCosPi(azimuthDegrees / 180);
        return new Point3(down.SinPi * round.SinPi, down.SinPi * round.CosPi, down.CosPi).Times(RadiusMm);
    }

    private static double FromVertexDegrees(double percentUp) => RimDegrees * (1 - (percentUp / 50));

    /// <summary>A ring round the head, in steps of 5% of the way from front to back.</summary>
    private static IEnumerable<Electrode> Ring(
        double percentUp,
        string front,
        string back,
        int leftNumber,
        string suffix
    ) =>
        from step in Enumerable.Range(-19, 40)
        let right = step > 0 ? 1 : 0
        let label = Math.Abs(step) switch
        {
            0 => $"{front}z",
            1 => $"{front}{1 + right}h",
            2 => $"{front}{1 + right}",
            18 => $"{back}{1 + right}",
            19 => $"{back}{1 + right}h",
            20 => $"{back}z",
            var row => $"{Rows[row - 3].Outer}{leftNumber + right}{suffix}",
        }
        select new Electrode(label, OnSphere(FromVertexDegrees(percentUp), 9 * step));

    /// <summary>Each contour is the circle through its midline point and its two points on the 10% ring, cut into sixteen equal arcs.</summary>
    private static IEnumerable<Electrode> Contours() =>
        Rows.SelectMany(
            (row, index) =>
            {
                var midline = OnSphere(RimDegrees * (7 - index) / 10, 0);
                var edge = OnSphere(FromVertexDegrees(10), 9 * (index + 3));
                var chordMiddle = edge with { X = 0 };
                var height = midline.DistanceTo(chordMiddle);
                var radius = ((edge.X * edge.X) + (height * height)) / (2 * height);
                var up = midline.Minus(chordMiddle).Unit();
                var halfArc = Math.Atan2(edge.X, radius - height);
                return from step in Enumerable.Range(-7, 15)
                    let number = (2 * ((Math.Abs(step) + 1) / 2)) - (step < 0 ? 1 : 0)
                    let turn = Math.SinCos(halfArc * step / 8)
                    select new Electrode(
                        step == 0
                            ? $"{row.Inner}z"
                            : $"{(number >= 7 ? row.Outer : row.Inner)}{number}{(step % 2 == 0 ? "" : "h")}",
                        midline.Plus(up.Times(radius * (turn.Cos - 1))) with
                        {
                            X = radius * turn.Sin,
                        }
                    );
            }
        );
}
