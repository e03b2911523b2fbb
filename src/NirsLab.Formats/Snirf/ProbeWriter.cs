using PureHDF;

namespace NirsLab.Formats.Snirf;

internal static class ProbeWriter
{
    /// <summary>An optode's number is its row, so a wild one would mean a huge table.</summary>
    public const int GreatestOptodeNumber = 100_000;

    public static H5Group Group(Montage montage, IReadOnlyList<OptodePair> pairs, double[] wavelengthsNm)
    {
        var sources = Rows(montage.Sources, pairs.Select(pair => pair.Source), "S");
        var detectors = Rows(montage.Detectors, pairs.Select(pair => pair.Detector), "D");

        // SNIRF wants labels to be unique among sources and detectors together.
        var labels = UniqueNames.Of(sources.Concat(detectors).Select(optode => optode.Label));
        var probe = new H5Group
        {
            // Hemoglobin has no wavelengths, but MNE opens no file that lists other than two. Zero claims none.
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
            var rows = montage.Landmarks.SelectMany((landmark, row) => Coordinates(landmark.PositionMm).Append(row + 1));
            probe["landmarkPos3D"] = SnirfWriter.Matrix([.. rows], columns: 4);
            probe["landmarkLabels"] = montage.Landmarks.Select(landmark => landmark.Label).ToArray();
        }

        return probe;
    }

    private static Optode[] Rows(IReadOnlyList<Optode> known, IEnumerable<int> used, string prefix)
    {
        int[] numbers = [.. known.Select(optode => optode.Index), .. used];
        if (numbers.Min() < 1 || numbers.Max() > GreatestOptodeNumber)
        {
            throw new InputException($"SNIRF needs optodes numbered from 1 to at most {GreatestOptodeNumber}. Renumber the montage.");
        }

        var byNumber = known.ToLookup(optode => optode.Index);
        return [.. Enumerable.Range(1, numbers.Max()).Select(number => byNumber[number].FirstOrDefault() ?? new Optode(number, $"{prefix}{number}", null, null))];
    }

    private static double[] Coordinates(Point3? position) => position is { } point ? [point.X, point.Y, point.Z] : [double.NaN, double.NaN, double.NaN];

    private static double[] Coordinates(Point2? position) => position is { } point ? [point.X, point.Y] : [double.NaN, double.NaN];

    private static H5Dataset Positions3D(Optode[] optodes) => SnirfWriter.Matrix([.. optodes.SelectMany(optode => Coordinates(optode.PositionMm))], columns: 3);

    private static H5Dataset Positions2D(Optode[] optodes) => SnirfWriter.Matrix([.. optodes.SelectMany(optode => Coordinates(optode.FlatPositionMm))], columns: 2);
}
