namespace NirsLab.Analysis.Detectors;

/// <summary>
/// Holds what the opening rest showed: how much of the scalp each pair sees, and how large the remaining slopes, or
/// levels, are without a task.
/// </summary>
internal sealed class RestCalibration
{
    // This is far below any instrument's noise, and far above the rounding error that a stuck signal leaves.
    private const double FlatMicromolarPerSecond = 1e-9;

    private readonly Neighbourhoods _neighbourhoods;
    private readonly double[] _scalpGains;
    private readonly double[] _residuals;
    private readonly double _sd;
    private readonly double _meanSteepest;

    private RestCalibration(DetectorSample[] rest, Neighbourhoods neighbourhoods, double[] scalpGains, double sd)
    {
        _neighbourhoods = neighbourhoods;
        _scalpGains = scalpGains;
        _sd = sd;
        _residuals = new double[scalpGains.Length];

        // The steepest of many neighbourhoods is positive even at rest, and more so on a larger cap.
        _meanSteepest = rest.Select(window => Steepest(window.Values, window.Scalp)).Where(double.IsFinite).Average();
    }

    /// <summary>
    /// Calibrates on the opening rest. Returns null if every pair was flat, or had a value in fewer than
    /// <paramref name="minCount"/> samples.
    /// </summary>
    public static RestCalibration? Of(DetectorSample[] rest, Neighbourhoods neighbourhoods, double minCount)
    {
        var fits = Enumerable.Range(0, neighbourhoods.PairCount).Select(pair => Fit(rest, pair, minCount)).ToList();

        // The rest is too short to estimate each pair's spread, so all pairs use the median spread. A pair that could
        // not be fitted uses the median gain too.
        var sd = FiniteMedian.Of([.. fits.Select(fit => fit?.Sd ?? double.NaN)]);
        if (double.IsNaN(sd))
        {
            return null;
        }

        var typicalGain = FiniteMedian.Of([.. fits.Select(fit => fit?.Gain ?? double.NaN)]);
        double[] gains = [.. fits.Select(fit => fit?.Gain ?? typicalGain)];
        return new RestCalibration(rest, neighbourhoods, gains, sd);
    }

    public double SubtractScalp(int pair, double value, double scalp) => value - (_scalpGains[pair] * scalp);

    public double Score(ReadOnlySpan<double> slopes, double scalp) => (Steepest(slopes, scalp) - _meanSteepest) / _sd;

    /// <summary>
    /// Fits one pair's gain on the scalp, and the spread that remains. Neither subtracts a mean: a resting slope's true
    /// mean is zero, and so short a rest would estimate it badly.
    /// </summary>
    private static (double Gain, double Sd)? Fit(DetectorSample[] rest, int pair, double minCount)
    {
        var points = rest.Select(window => (window.Scalp, Slope: window.Values[pair]))
            .Where(point => double.IsFinite(point.Slope))
            .ToList();
        if (points.Count < minCount)
        {
            return null;
        }

        var scalpPower = points.Average(point => point.Scalp * point.Scalp);
        var gain =
            Math.Sqrt(scalpPower) > FlatMicromolarPerSecond
                ? points.Average(point => point.Scalp * point.Slope) / scalpPower
                : 0;
        var residuals = points.Select(point => point.Slope - (gain * point.Scalp));
        var sd = Math.Sqrt(residuals.Average(residual => residual * residual));
        return sd > FlatMicromolarPerSecond ? (gain, sd) : null;
    }

    private double Steepest(ReadOnlySpan<double> slopes, double scalp)
    {
        for (var pair = 0; pair < slopes.Length; pair++)
        {
            _residuals[pair] = SubtractScalp(pair, slopes[pair], scalp);
        }

        return _neighbourhoods.Highest(_residuals);
    }
}
