using NirsLab.Formats.Matlab;

namespace NirsLab.Formats.Homer;

/// <summary>Reads and writes the positions in Homer's structure <c>SD</c>.</summary>
internal static class HomerProbe
{
    public static Montage Read(MatFile file, IReadOnlyList<OptodePair> pairs, ReadOptions options, List<string> notices)
    {
        var probe = file["SD"];
        var extras = file[HomerFormat.ExtrasVariable];
        ProbeLayout? Layout(MatValue? owner, string sources, string detectors) =>
            ProbeLayout.Of(owner?[sources]?.Numbers, owner?[detectors]?.Numbers, pairs, notices);

        // AtlasViewer and the DOT-HUB toolbox add 3-D positions. SrcPos and DetPos are then only a flat drawing.
        var standard = Layout(probe, "SrcPos", "DetPos");
        var unit = probe?["SpatialUnit"];
        var spatial = Layout(file["SD3D"], "SrcPos", "DetPos");
        if (spatial is { IsFlat: false })
        {
            unit = file["SD3D"]?["SpatialUnit"] ?? unit;
        }
        else
        {
            var added = Layout(probe, "SrcPos3D", "DetPos3D");
            spatial = added is { IsFlat: false } ? added : null;
        }

        var drawing =
            spatial is not null && standard is { IsFlat: true }
                ? standard
                : Layout(extras, "sourceDrawing", "detectorDrawing");
        var description = new ProbeDescription(
            spatial ?? standard,
            drawing,
            unit?.Text is { Length: > 0 } label ? label : null
        )
        {
            IsUnitConfirmed = extras?["lengthUnitConfirmed"] is not null,
            SourceLabels = extras?["sourceLabels"]?.Texts ?? [],
            DetectorLabels = extras?["detectorLabels"]?.Texts ?? [],
            AssumedDistanceMm = extras?["assumedDistanceMm"]?.Numbers?.Values[0],
            Landmarks = scale => Landmarks(probe?["Landmarks3D"], scale, notices),
        };
        return description.ToMontage(pairs, options, notices);
    }

    /// <summary>Adds Homer's fields to <paramref name="probe"/>, and NirsLab's to <paramref name="extras"/>.</summary>
    public static void Write(
        Montage montage,
        IReadOnlyList<OptodePair> pairs,
        Dictionary<string, MatValue> probe,
        Dictionary<string, MatValue> extras,
        List<string> notices
    )
    {
        var sources = OptodeRows.Of(montage.Sources, pairs.Select(pair => pair.Source), "S");
        var detectors = OptodeRows.Of(montage.Detectors, pairs.Select(pair => pair.Detector), "D");
        var isSpatial = sources.Concat(detectors).Any(optode => optode.PositionMm is not null);
        var optodeKinds = new[] { (sources, "Src", "source"), (detectors, "Det", "detector") };
        foreach (var (optodes, homerName, ourName) in optodeKinds)
        {
            // Homer2 takes its distances from these fields, so they get the 3-D positions if there are any.
            var positions = optodes.Select(optode => isSpatial ? optode.PositionMm : InPlane(optode.FlatPositionMm));
            probe[$"{homerName}Pos"] = MatMatrix.FromRows(positions.Select(OptodeRows.Coordinates), columns: 3);
            probe[$"n{homerName}s"] = MatMatrix.Row(optodes.Length);
            extras[$"{ourName}Labels"] = MatCell.Of(optodes.Select(optode => optode.Label));
            if (isSpatial)
            {
                extras[$"{ourName}Drawing"] = MatMatrix.FromRows(
                    optodes.Select(optode => OptodeRows.Coordinates(optode.FlatPositionMm)),
                    columns: 2
                );
            }
        }

        probe["SpatialUnit"] = new MatText("mm");
        if (montage.Landmarks.Count > 0)
        {
            probe["Landmarks3D"] = new MatStruct(
                new Dictionary<string, MatValue>
                {
                    ["pos"] = MatMatrix.FromRows(
                        montage.Landmarks.Select(landmark => OptodeRows.Coordinates(landmark.PositionMm)),
                        columns: 3
                    ),
                    ["labels"] = MatCell.Of(montage.Landmarks.Select(landmark => landmark.Label)),
                }
            );
        }

        if (montage.AssumedDistanceMm is { } assumedMm)
        {
            extras["assumedDistanceMm"] = MatMatrix.Row(assumedMm);
        }

        var positionsOnly = montage with { AssumedDistanceMm = null };
        double[] measuredMm = [.. pairs.Select(positionsOnly.DistanceMm).OfType<double>()];
        if (!LengthUnits.IsPlausible(measuredMm, millimetresPerUnit: 1))
        {
            extras["lengthUnitConfirmed"] = MatMatrix.Row(1);
        }

        if (measuredMm.Length < pairs.Count)
        {
            notices.Add(
                "Optodes without a position were written as NaN. Homer needs their positions to compute concentrations."
            );
        }
    }

    private static Point3? InPlane(Point2? position) => position is { } point ? new Point3(point.X, point.Y, 0) : null;

    private static Landmark[] Landmarks(MatValue? landmarks, double scale, List<string> notices)
    {
        if (landmarks is null || landmarks["pos"] is MatMatrix { Values: [] })
        {
            return [];
        }

        var labels = landmarks["labels"]?.Texts ?? [];
        if (
            landmarks["pos"]?.Numbers is not { Columns: >= 3 } table
            || table.Rows != labels.Length
            || !table.Values.All(double.IsFinite)
        )
        {
            notices.Add("The field SD.Landmarks3D is broken and was skipped.");
            return [];
        }

        return
        [
            .. labels.Select(
                (label, row) =>
                    new Landmark(label, new Point3(table[row, 0] * scale, table[row, 1] * scale, table[row, 2] * scale))
            ),
        ];
    }
}
