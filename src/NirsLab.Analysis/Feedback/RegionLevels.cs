using NirsLab.Protocols.Design;
using NirsLab.Signal;

namespace NirsLab.Analysis.Feedback;

/// <summary>Follows a region's hemoglobin above its level before the latest cue, as shares of the full scale.</summary>
internal sealed class RegionLevels
{
    private const double BaselineSeconds = 2;

    private readonly int[][] _columnsByLevel;
    private readonly double _fullScaleMicromolar;
    private readonly Queue<(double Seconds, double[] Row)> _recent = new();
    private readonly double[] _baseline;
    private double? _cueSeconds;

    public RegionLevels(FeedbackDesign design, Region region, StreamInfo hemoglobin, Montage montage)
    {
        var parts = FeedbackParts.Of(region, design.Display, montage, hemoglobin.Pairs());
        var chromophores = ChromophoresOf(design.Display);
        _columnsByLevel =
        [
            .. parts.SelectMany(part => chromophores.Select(kind => hemoglobin.Columns(part.Pairs, kind))),
        ];
        _fullScaleMicromolar = design.FullScaleMicromolar;
        _baseline = new double[hemoglobin.Channels.Count];
        SiteNames = parts.ConvertAll(part => part.Name);
        if (Array.Exists(_columnsByLevel, columns => columns.Length == 0))
        {
            var needed = chromophores.Length > 1 ? "HbO and HbR" : "HbO";
            throw new InputException($"It needs {needed}, which this source does not give.");
        }
    }

    public IReadOnlyList<string> SiteNames { get; }

    /// <summary>Returns what a display shows for each of its parts.</summary>
    public static Chromophore[] ChromophoresOf(FeedbackDisplay display) =>
        display == FeedbackDisplay.Sites ? [Chromophore.Hbo, Chromophore.Hbr] : [Chromophore.Hbo];

    /// <summary>Takes the next row and returns the levels, or null when over half of a part's pairs are bad.</summary>
    public double[]? At(double seconds, double[] row, double? cueSeconds)
    {
        if (cueSeconds != _cueSeconds)
        {
            _cueSeconds = cueSeconds;
            for (var column = 0; column < _baseline.Length; column++)
            {
                // A channel that was masked before the cue gets a baseline of 0, its mean after the band-pass.
                var known = _recent.Select(earlier => earlier.Row[column]).Where(double.IsFinite);
                _baseline[column] = known.DefaultIfEmpty().Average();
            }
        }

        _recent.Enqueue((seconds, row));
        while (_recent.Peek().Seconds < seconds - BaselineSeconds)
        {
            _recent.Dequeue();
        }

        var levels = Array.ConvertAll(_columnsByLevel, columns => LevelOf(columns, row));
        return Array.TrueForAll(levels, double.IsFinite) ? levels : null;
    }

    private double LevelOf(int[] columns, double[] row)
    {
        var changes = columns.Select(column => row[column] - _baseline[column]).Where(double.IsFinite).ToList();
        var hasEnoughPairs = 2 * changes.Count >= columns.Length;
        return hasEnoughPairs ? changes.Average() / _fullScaleMicromolar : double.NaN;
    }
}
