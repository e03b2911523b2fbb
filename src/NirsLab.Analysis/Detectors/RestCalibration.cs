namespace NirsLab.Analysis.Detectors;

/// <summary>What the opening rest showed: how much of the scalp each pair sees, and how large the remaining slopes, or levels, are without a task.</summary>
internal sealed class RestCalibration
{
    // Far below any instrument's noise, and far above the rounding error that a stuck signal leaves.
    private const double FlatMicromolarPerSecond = 1e-9;

    private readonly Neighbourhoods _neighbourhoods;
    private readonly double[] _scalpGains;
    private readonly double[] _residuals;
    private readonly double _sd;
    private readonly double _meanSteepest;

    private RestCalibration(
        (double[] Slopes, double Scalp)[] rest,
        Neighbourhoods neighbourhoods,
        double[] scalpGains,
        double sd
    )
    {
        _neighbourhoods = neighbourhoods;
        _scalpGains = scalpGains;
        _sd = sd;
        _residuals = new double[scalpGains.Length];
        // The steepest of many neighbourhoods is positive even at rest, and more so on a larger cap.
        _meanSteepest = rest.Select(window => Steepest(window.Slopes, window.Scalp)).Where(double.IsFinite).Average();
    }

    /// <summary>Null if every pair was flat, or had a slope in fewer than <paramref name="minCount"/> windows.</summary>
    public static RestCalibration? Of(
        (double[] Slopes, double Scalp)[] rest,
        Neighbourhoods neighbourhoods,
        double minCount
    )
    {
        var fits = Enumerable.Range(0, neighbourhoods.PairCount).Select(pair => Fit(rest, pair, minCount)).ToList();

        // A few seconds say little about one pair's spread, so all share the typical one. A pair with no fit borrows the typical gain too.
        var sd = FiniteMedian.Of([.. fits.Select(fit => fit?.Sd ?? double.NaN)]);
        var typicalGain = FiniteMedian.Of([.. fits.Select(fit => fit?.Gain ?? double.NaN)]);
        return double.IsNaN(sd)
            ? null
            : new RestCalibration(rest, neighbourhoods, [.. fits.Select(fit => fit?.Gain ?? typicalGain)], sd);
    }

    /// <summary>Values that still hold the scalp are larger, so they need a scale of their own for when the short pairs drop out.</summary>
    public static (RestCalibration? With, RestCalibration? Without) WithAndWithoutScalp(
        IReadOnlyList<(double[] Slopes, double Scalp)> rest,
        Neighbourhoods neighbourhoods,
        double minCount
    ) =>
        (
            Of([.. rest.Where(window => double.IsFinite(window.Scalp))], neighbourhoods, minCount),
            Of([.. rest.Select(window => (window.Slopes, 0.0))], neighbourhoods, minCount)
        );

    public double LessScalp(int pair, double value, double scalp) => value - (_scalpGains[pair] * scalp);

    public double Score(ReadOnlySpan<double> slopes, double scalp) => (Steepest(slopes, scalp) - _meanSteepest) / _sd;

    /// <summary>Gain and spread are taken about zero, the true mean of a resting slope, which so short a rest would misjudge.</summary>
    private static (double Gain, double Sd)? Fit((double[] Slopes, double Scalp)[] rest, int pair, double minCount)
    {
        var points = rest.Select(window => (window.Scalp, Slope: window.Slopes[pair]))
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
        var sd = Math.Sqrt(
            points.Select(point => point.Slope - (gain * point.Scalp)).Average(residual => residual * residual)
        );
        return sd > FlatMicromolarPerSecond ? (gain, sd) : null;
    }

    private double Steepest(ReadOnlySpan<double> slopes, double scalp)
    {
        for (var pair = 0; pair < slopes.Length; pair++)
        {
            _residuals[pair] = LessScalp(pair, slopes[pair], scalp);
        }

        return _neighbourhoods.Highest(_residuals);
    }
}
