using MathNet.Numerics.Statistics;

namespace NirsLab.Analysis.Decoding.Windows;

/// <summary>The head's posture and restlessness: each accelerometer axis's mean, and the logarithm of its spread.</summary>
internal sealed class MotionLens(TimeWindow task, TimeWindow rest, StreamInfo stream, int[] axes)
    : Lens(task, rest, stream.RateHz, axes.Length)
{
    protected override void Fill(SampleBlock block, double[][] columns, int start)
    {
        for (var axis = 0; axis < axes.Length; axis++)
        {
            block.Column(axes[axis]).CopyTo(columns[axis], start);
        }
    }

    protected override double[] Summarise(double[] times, double[][] columns, int start) =>
        [
            .. columns
                .Select(column => column[start..(start + times.Length)].MeanStandardDeviation())
                .SelectMany(axis => new[] { axis.Mean, Math.Log(axis.StandardDeviation) }),
        ];
}
