using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace NirsLab.Tests.Support.Samples;

/// <summary>
/// Holds one draw of von Lühmann's simulation of fNIRS sources (thesis, appendix B.3): 100 s at 8 Hz, here at unit
/// variance and under a random mixing.
/// </summary>
internal sealed record SevenSources(Matrix<double> Mixing, double[][] Sources)
{
    public const int Taps = 15;

    private const double RateHz = 8;
    private const int Count = 800;

    public double[][] Mixtures { get; } = (Mixing * Matrix<double>.Build.DenseOfRowArrays(Sources)).ToRowArrays();

    public static SevenSources Draw(int seed)
    {
        var noise = new Normal(0, 1, new Random(seed));
        double[] times = [.. Enumerable.Range(0, Count).Select(sample => sample / RateHz)];
        double[] Bumps(double[] centres, double width, double reach) =>
            Array.ConvertAll(times, time =>
                centres
                    .Where(centre => Math.Abs(time - centre) <= reach)
                    .Sum(centre => Math.Exp(-Math.Pow((time - centre) / width, 2) / 2))
            );
        static double Wave(double time, double period) => Math.Sin(Math.Tau * time / period);

        var breathing = Array.ConvertAll(times, time => Wave(time, 7));
        var pulse = Array.ConvertAll(times, time => (1 - (0.3 * Wave(time, 7))) * Wave(time, 1));
        var slowWave = Array.ConvertAll(times, time => Wave(time, 10));

        // A first-order Savitzky-Golay filter is a moving average.
        var smoothedHalfWave = Array.ConvertAll(times, time =>
            Enumerable.Range(-20, 41).Average(step => Math.Max(0, Wave(time + (step / RateHz), 20)))
        );
        var whiteNoise = Array.ConvertAll(times, _ => noise.Sample());
        var spikeTimes = times.Where(_ => noise.Sample() > 2).ToArray();
        var spikes = Bumps(spikeTimes, width: 5 / RateHz, reach: 2.5);
        var responseTimes = Enumerable.Range(0, 5).Select(index => 5 + (20 * index) + (4 * noise.Sample())).ToArray();
        var responses = Bumps(responseTimes, width: 20 / RateHz, reach: 5);

        double[][] sources = [breathing, pulse, slowWave, smoothedHalfWave, whiteNoise, spikes, responses];
        return new SevenSources(
            Matrix<double>.Build.Dense(7, 7, (_, _) => noise.Sample()),
            Array.ConvertAll(sources, Standardised)
        );
    }

    /// <summary>
    /// Returns the inter-symbol interference: 0 when the sources come back in any order and at any scale, and 1 at
    /// worst.
    /// </summary>
    public static double Interference(Matrix<double> unmixingTimesMixing)
    {
        var gains = unmixingTimesMixing.PointwiseAbs();
        var rowsAndColumns = gains.EnumerateRows().Concat(gains.EnumerateColumns());
        var leakage = rowsAndColumns.Sum(line => (line.Sum() / line.Maximum()) - 1);
        return leakage / (2 * gains.RowCount * (gains.RowCount - 1));
    }

    private static double[] Standardised(double[] source)
    {
        var mean = source.Mean();
        var deviation = source.PopulationStandardDeviation();
        return Array.ConvertAll(source, value => (value - mean) / deviation);
    }
}
