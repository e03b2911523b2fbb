using PureHDF;

namespace NirsLab.Formats.Snirf;

/// <summary>Builds a SNIRF file's probe group from a montage.</summary>
internal static class ProbeWriter
{
    public static H5Group Group(Montage montage, IReadOnlyList<OptodePair> pairs, double[] wavelengthsNm)
    {
        var sources = OptodeRows.Of(montage.Sources, pairs.Select(pair => pair.Source), "S");
        var detectors = OptodeRows.Of(montage.Detectors, pairs.Select(pair => pair.Detector), "D");

        // SNIRF wants labels to be unique among sources and detectors together.
        var labels = UniqueNames.Of(sources.Concat(detectors).Select(optode => optode.Label));
        var probe = new H5Group
        {
            // Hemoglobin has no wavelengths, but MNE opens only files that list exactly two. Zeros serve as
            // placeholders.
            ["wavelengths"] = wavelengthsNm.Length > 0 ? wavelengthsNm : [0, 0],
            ["sourceLabels"] = SnirfWriter.Matrix(labels[..sources.Length], columns: 1),
            ["detectorLabels"] = labels[sources.Length..],
        };

        var isSpatial = sources.Concat(detectors).Any(optode => optode.PositionMm is not null);
        if (isSpatial)
        {
            probe["sourcePos3D"] = Positions3D(sources);
            probe["detectorPos3D"] = Positions3D(detectors);
        }

        // One kind of position is required. Where none is known, NaN says so; any number would be an invented distance.
        if (!isSpatial || sources.Concat(detectors).Any(optode => optode.FlatPositionMm is not null))
        {
            probe["sourcePos2D"] = Positions2D(sources);
            probe["detectorPos2D"] = Positions2D(detectors);
        }

        if (montage.Landmarks.Count > 0)
        {
            var rows = montage.Landmarks.SelectMany(
                (landmark, row) => OptodeRows.Coordinates(landmark.PositionMm).Append(row + 1)
            );
            probe["landmarkPos3D"] = SnirfWriter.Matrix([.. rows], columns: 4);
            probe["landmarkLabels"] = montage.Landmarks.Select(landmark => landmark.Label).ToArray();
        }

        return probe;
    }

    private static H5Dataset Positions3D(Optode[] optodes) =>
        SnirfWriter.Matrix([.. optodes.SelectMany(optode => OptodeRows.Coordinates(optode.PositionMm))], columns: 3);

    private static H5Dataset Positions2D(Optode[] optodes) =>
        SnirfWriter.Matrix(
            [.. optodes.SelectMany(optode => OptodeRows.Coordinates(optode.FlatPositionMm))],
            columns: 2
        );
}
