using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace NirsLab.Signal.Decomposition;

/// <summary>
/// Finds the mixtures of channels that follow the motion (the variates), by canonical correlation analysis. The
/// published method runs ICA first. That step is left out, since no invertible unmixing changes the result.
/// </summary>
internal sealed class BlissardFit
{
    private readonly double[][] _variates;

    /// <param name="motion">Every component at every lag.</param>
    /// <param name="independentSamples">How many independent values each signal holds.</param>
    public BlissardFit(double[][] channels, double[][] motion, double threshold, double independentSamples)
    {
        var (white, _) = Whitened(channels);
        var (whiteMotion, motionTrends) = Whitened(motion);
        var svd = SignalRows.MeanProducts(white, whiteMotion).Svd();
        var chance = ChanceCorrelation(white.Length / independentSamples, whiteMotion.Length / independentSamples);
        var minCorrelation = Math.Max(threshold, chance);
        var variateCount = svd.S.TakeWhile(correlation => correlation > minCorrelation).Count();

        // Detrending removed the artifacts' trend along with the drift, so that trend would stay in the light. It is
        // estimated from the accelerometer's trend, and added back to each variate.
        _variates = new double[variateCount][];
        for (var variate = 0; variate < variateCount; variate++)
        {
            var detrended = Mix(svd.U.Column(variate), white);
            var negatedTrend = Mix(-svd.S[variate] * svd.VT.Row(variate), motionTrends);
            _variates[variate] = SignalRows.Minus(detrended, negatedTrend);
        }
    }

    public int VariateCount => _variates.Length;

    /// <summary>
    /// Returns a channel's share of the variates, fitted where it was measured. The fit is to steps between samples,
    /// since slow drift often resembles motion by chance.
    /// </summary>
    public double[] ArtifactIn(double[] channel, Func<int, bool> isMeasured)
    {
        if (VariateCount == 0)
        {
            return new double[channel.Length];
        }

        var steps = Array.ConvertAll(_variates, variate => Steps(variate, isMeasured));
        var channelSteps = Steps(channel, isMeasured);
        var inverse = SignalRows.MeanProducts(steps, steps).PseudoInverse();
        var weights = inverse * SignalRows.MeanProducts(steps, [channelSteps]).Column(0);
        return Mix(weights, _variates);
    }

    /// <summary>
    /// Returns the highest canonical correlation that unrelated signals reach by chance (Wachter's law). Each argument
    /// is one side's number of signals divided by the number of independent samples.
    /// </summary>
    private static double ChanceCorrelation(double left, double right) =>
        Math.Sqrt(left * (1 - right)) + Math.Sqrt(right * (1 - left));

    /// <summary>
    /// Returns uncorrelated mixtures of the detrended signals, and the same mixtures of their trends.
    /// </summary>
    private static (double[][] White, double[][] Trends) Whitened(double[][] signals)
    {
        var scaled = Array.ConvertAll(signals, SignalRows.Standardised);
        var ramp = SignalRows.Standardised(Generate.LinearRange(1, signals[0].Length));
        var trends = SignalRows.Mix(SignalRows.MeanProducts(scaled, [ramp]), [ramp]);
        double[][] detrended = [.. scaled.Zip(trends, SignalRows.Minus)];
        var whitening = SignalRows.Whitening(detrended);
        return (SignalRows.Mix(whitening, detrended), SignalRows.Mix(whitening, trends));
    }

    private static double[] Mix(Vector<double> weights, double[][] signals) =>
        SignalRows.Mix(weights.ToArray(), signals, new double[signals[0].Length]);

    private static double[] Steps(double[] signal, Func<int, bool> isMeasured)
    {
        var steps = new double[signal.Length];
        for (var sample = 1; sample < steps.Length; sample++)
        {
            steps[sample] = isMeasured(sample) && isMeasured(sample - 1) ? signal[sample] - signal[sample - 1] : 0;
        }

        return steps;
    }
}
