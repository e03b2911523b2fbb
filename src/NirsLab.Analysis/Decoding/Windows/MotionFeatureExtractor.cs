using MathNet.Numerics.Statistics;

namespace NirsLab.Analysis.Decoding.Windows;

/// <summary>
/// Sums up the head's posture and restlessness, as each accelerometer axis's mean and the logarithm of its spread.
/// </summary>
internal sealed class MotionFeatureExtractor(TimeWindow task, TimeWindow rest, StreamInfo stream, int[] axes)
    : FeatureExtractor(task, rest, stream.RateHz, axes.Length)
{
    protected override void Fill(SampleBlock block, double[][] columns, int start)
    {
        for (var axis = 0; axis < axes.Length; axis++)
        {
            block.Column(axes[axis]).CopyTo(columns[axis], start);
        }
    }

    protected override double[] Summarise(double[] times, double[][] columns, int start)
    {
        var features = new List<double>();
        foreach (var column in columns)
        {
            var (mean, deviation) = column[start..(start + times.Length)].MeanStandardDeviation();
            features.Add(mean);
            features.Add(Math.Log(deviation));
        }

        return [.. features];
    }
}
