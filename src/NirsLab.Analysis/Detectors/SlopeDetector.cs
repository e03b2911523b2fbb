using NirsLab.Signal;

namespace NirsLab.Analysis.Detectors;

/// <summary>
/// Calls the subject active while oxygenation in some group of neighbouring pairs, less what the short pairs explain,
/// rises faster than it did in the opening rest. It needs no training.
/// </summary>
public sealed record SlopeDetector(double WindowSeconds = 3, double ThresholdSd = 2, double CalibrationSeconds = 20)
{
    internal const string Active = "active";
    internal const string Rest = "rest";

    private const double MaxWindowSeconds = 60;

    /// <summary>The pairs to watch. Null means all long pairs, or all pairs if none is long.</summary>
    public IReadOnlyList<OptodePair>? Pairs { get; init; }

    internal string Describe()
    {
        var pairs = Pairs is null ? "the long pairs" : string.Join(", ", Pairs);
        return $"slope of a {WindowSeconds} s line fit to HbO − HbR, less what any short pairs explain, "
            + $"in the steepest neighbourhood of {pairs}, "
            + $"active above {ThresholdSd} standard deviations of the slopes in the first {CalibrationSeconds} s";
    }

    /// <param name="isTaskAt">Says which times are no rest, in case the opening rest cannot be used.</param>
    public SlopeDetectorRun Start(StreamInfo hemoglobin, Montage montage, Func<double, bool>? isTaskAt = null)
    {
        Require(
            hemoglobin.Kind == StreamKind.Hemoglobin,
            "it takes hemoglobin, so the pipeline must end in concentrations."
        );
        Require(
            WindowSeconds is > 0 and <= MaxWindowSeconds,
            $"the window must be above 0 and at most {MaxWindowSeconds} s, not {WindowSeconds}."
        );
        Require(
            double.IsFinite(ThresholdSd) && ThresholdSd > 0,
            $"the threshold must be a number above 0, not {ThresholdSd}."
        );
        Require(
            double.IsFinite(CalibrationSeconds) && CalibrationSeconds >= 2 * WindowSeconds,
            $"the calibration must last at least two windows ({2 * WindowSeconds} s), not {CalibrationSeconds} s."
        );

        var windowSamples = (int)Math.Round(WindowSeconds * hemoglobin.RateHz);
        Require(
            windowSamples >= 2,
            $"a {WindowSeconds} s window holds fewer than two samples at {hemoglobin.RateHz:G6} Hz."
        );
        foreach (var pair in Pairs ?? [])
        {
            Require(PairColumns.Of(hemoglobin, pair).Hbo >= 0, $"the stream has no HbO for {pair}.");
        }

        var measured = PairColumns.PairsWithHbo(hemoglobin);
        OptodePair[] watched = [.. (Pairs ?? montage.LongOrAll(measured)).Distinct()];
        Require(watched.Length > 0, "there is no HbO channel to watch.");

        var scalp = measured.Where(montage.IsShort).Except(watched);
        var columns = watched.Concat(scalp).Select(pair => PairColumns.Of(hemoglobin, pair));
        var window = new SlidingSlope([.. columns], windowSamples, hemoglobin.RateHz);
        return new SlopeDetectorRun(this, window, new Neighbourhoods(watched), hemoglobin.RateHz)
        {
            IsTaskAt = isTaskAt,
        };
    }

    private static void Require(bool condition, string reason)
    {
        if (!condition)
        {
            throw new InputException($"Slope detector: {reason}");
        }
    }
}
