namespace NirsLab.Core;

/// <summary>Holds a point on a plane.</summary>
public readonly record struct Point2(double X, double Y)
{
    public double DistanceTo(Point2 other) => double.Hypot(X - other.X, Y - other.Y);
}

/// <summary>Holds a point in space.</summary>
public readonly record struct Point3(double X, double Y, double Z)
{
    public double DistanceTo(Point3 other) => double.Hypot(double.Hypot(X - other.X, Y - other.Y), Z - other.Z);
}

/// <summary>Describes a light source or a detector, and where it is.</summary>
/// <param name="Index">The instrument's own number, from 1.</param>
/// <param name="PositionMm">The position in space, in the montage's own frame.</param>
/// <param name="FlatPositionMm">
/// The position on a flat probe. If there is a position in space too, this one is only for drawing, at any scale.
/// </param>
public sealed record Optode(int Index, string Label, Point3? PositionMm, Point2? FlatPositionMm);

/// <summary>Names a point on the head, such as the nasion, in the optodes' frame.</summary>
public sealed record Landmark(string Label, Point3 PositionMm);

/// <summary>Describes an EEG electrode, and where it is.</summary>
/// <param name="Label">The label of the electrode's channel.</param>
public sealed record Electrode(string Label, Point3 PositionMm);

/// <summary>Says where the optodes and electrodes are.</summary>
public sealed record Montage(IReadOnlyList<Optode> Sources, IReadOnlyList<Optode> Detectors)
{
    /// <summary>Light between optodes closer than this stays in the scalp.</summary>
    public const double ShortPairLimitMm = 15;

    public static Montage Empty { get; } = new([], []);

    public IReadOnlyList<Electrode> Electrodes { get; init; } = [];

    /// <summary>
    /// These are the channels of a saved montage. A recording takes its pairs from its streams' channels instead.
    /// </summary>
    public IReadOnlyList<OptodePair> Pairs { get; init; } = [];

    public IReadOnlyList<Landmark> Landmarks { get; init; } = [];

    /// <summary>A user gave this distance for pairs whose optodes have no position.</summary>
    public double? AssumedDistanceMm { get; init; }

    public Optode? Source(int index) => Sources.FirstOrDefault(optode => optode.Index == index);

    public Optode? Detector(int index) => Detectors.FirstOrDefault(optode => optode.Index == index);

    /// <summary>Returns a pair's distance by its optodes' positions, or else the assumed one, if any.</summary>
    public double? DistanceMm(OptodePair pair) =>
        (Source(pair.Source), Detector(pair.Detector)) switch
        {
            ({ PositionMm: { } source }, { PositionMm: { } detector }) => source.DistanceTo(detector),
            ({ FlatPositionMm: { } source }, { FlatPositionMm: { } detector }) => source.DistanceTo(detector),
            _ => AssumedDistanceMm,
        };

    public bool IsShort(OptodePair pair) => DistanceMm(pair) < ShortPairLimitMm;
}
