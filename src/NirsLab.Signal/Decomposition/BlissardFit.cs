using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace NirsLab.Signal.Decomposition;

/// <summary>
/// The mixtures of channels that follow the motion, by canonical correlation analysis. They depend only on the space
/// that the channels span, which no invertible unmixing changes, so the method's ICA step is left out.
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
        var pairs = SignalRows.MeanProducts(white, whiteMotion).Svd();
        var chance = ChanceCorrelation(white.Length / independentSamples, whiteMotion.Length / independentSamples);
        var minCorrelation = Math.Max(threshold, chance);
        var variateCount = pairs.S.TakeWhile(correlation => correlation > minCorrelation).Count();

        // Detrending took the artifacts' own trend away with the drift, which would leave it in the light. The
        // accelerometer still knows it.
        _variates = new double[variateCount][];
        for (var pair = 0; pair < variateCount; pair++)
        {
            var detrended = Mix(pairs.U.Column(pair), white);
            var negatedTrend = Mix(-pairs.S[pair] * pairs.VT.Row(pair), motionTrends);
            _variates[pair] = SignalRows.Minus(detrended, negatedTrend);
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
    /// Returns where the canonical correlations of unrelated signals end (Wachter's law), given each side's signals per
    /// independent sample.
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
