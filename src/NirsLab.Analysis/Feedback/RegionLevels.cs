using NirsLab.Protocols.Design;

namespace NirsLab.Analysis.Feedback;

/// <summary>A region's hemoglobin above its level before the latest cue, as shares of the full scale.</summary>
internal sealed class RegionLevels
{
    private const double BaselineSeconds = 2;

    private readonly (int[] Columns, double Scale)[] _levels;
    private readonly Queue<(double Seconds, double[] Row)> _recent = new();
    private readonly double[] _baseline;
    private double? _cueSeconds;

    public RegionLevels(FeedbackDesign design, Region region, StreamInfo hemoglobin, Montage montage)
    {
        var sites = FeedbackSites.Of(region, design.Display, montage, hemoglobin.Pairs());
        Chromophore[] kinds =
            design.Display == FeedbackDisplay.Sites ? [Chromophore.Hbo, Chromophore.Hbr] : [Chromophore.Hbo];
        _levels =
        [
            .. sites.SelectMany(site =>
                kinds.Select(kind => (hemoglobin.Columns(site.Pairs, kind), design.FullScaleMicromolar))
            ),
        ];
        _baseline = new double[hemoglobin.Channels.Count];
        SiteNames = sites.ConvertAll(site => site.Name);
        if (Array.Exists(_levels, level => level.Columns.Length == 0))
        {
            throw new InputException(
                $"It needs {(kinds.Length > 1 ? "HbO and HbR" : "HbO")}, which this source does not give."
            );
        }
    }

    public IReadOnlyList<string> SiteNames { get; }

    /// <summary>Null when over half of a site's pairs are bad.</summary>
    public double[]? At(double seconds, double[] row, double? cueSeconds)
    {
        if (cueSeconds != _cueSeconds)
        {
            _cueSeconds = cueSeconds;
            for (var column = 0; column < _baseline.Length; column++)
            {
                // The band-pass keeps a channel about zero, which serves for one that was masked before the cue.
                _baseline[column] = _recent
                    .Select(earlier => earlier.Row[column])
                    .Where(double.IsFinite)
                    .DefaultIfEmpty()
                    .Average();
            }
        }

        _recent.Enqueue((seconds, row));
        while (_recent.Peek().Seconds < seconds - BaselineSeconds)
        {
            _recent.Dequeue();
        }

        var levels = Array.ConvertAll(_levels, level =>
            level.Columns.Select(column => row[column] - _baseline[column]).Where(double.IsFinite).ToList() is var good
            && 2 * good.Count >= level.Columns.Length
                ? good.Average() / level.Scale
                : double.NaN
        );
        return Array.TrueForAll(levels, double.IsFinite) ? levels : null;
    }
}
