using System.Runtime.CompilerServices;

namespace NirsLab.Signal.Cleaning;

/// <summary>Repairs a whole recording, a few channels at a time on every core.</summary>
internal sealed class TddrRun(StreamInfo stream, CancellationToken cancellation) : StageRun
{
    // A cache line holds this many values, so taking neighbours together fetches each line of the recording once.
    private const int ChannelsPerBatch = 8;

    public override StreamInfo Output => stream;

    public override SampleBlock Process(SampleBlock block)
    {
        var output = OutputFor(block);
        var batchCount = (block.ChannelCount + ChannelsPerBatch - 1) / ChannelsPerBatch;
        var options = new ParallelOptions
        {
            MaxDegreeOfParallelism = Environment.ProcessorCount,
            CancellationToken = cancellation,
        };
        Parallel.For(
            0,
            batchCount,
            options,
            () => new Worker(new TddrLowPass(stream.RateHz), block.SampleCount),
            (batch, _, worker) =>
            {
                worker.RepairBatch(block, output, batch * ChannelsPerBatch);
                return worker;
            },
            _ => { }
        );
        return output;
    }

    /// <summary>
    /// Holds one thread's buffers. Its methods are marked for optimisation, since they are called too seldom for the
    /// runtime to optimise them by itself.
    /// </summary>
    private sealed class Worker(TddrLowPass lowPass, int count)
    {
        private readonly double[][] _columns =
        [
            .. Enumerable.Range(0, ChannelsPerBatch).Select(_ => new double[count]),
        ];
        private readonly double[] _slow = new double[count];
        private readonly double[] _steps = new double[count];
        private readonly double[] _scratch = new double[count];

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void RepairBatch(SampleBlock input, SampleBlock output, int firstChannel)
        {
            var columns = _columns[..Math.Min(ChannelsPerBatch, input.ChannelCount - firstChannel)];
            var width = input.ChannelCount;
            var from = input.Values;
            var to = output.Values;
            var hasGaps = new bool[columns.Length];
            for (var sample = 0; sample < count; sample++)
            {
                for (var column = 0; column < columns.Length; column++)
                {
                    var value = from[(sample * width) + firstChannel + column];
                    if (!double.IsFinite(value))
                    {
                        value = double.NaN;
                        hasGaps[column] = true;
                    }

                    columns[column][sample] = value;
                }
            }

            for (var column = 0; column < columns.Length; column++)
            {
                Repair(columns[column], hasGaps[column]);
            }

            for (var sample = 0; sample < count; sample++)
            {
                for (var column = 0; column < columns.Length; column++)
                {
                    to[(sample * width) + firstChannel + column] = columns[column][sample];
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Repair(double[] values, bool hasGaps)
        {
            if (!TryTakeSlowPart(values, hasGaps))
            {
                return;
            }

            // Steps across interpolated samples are left out. They are all alike, and would make real steps look like
            // outliers.
            var slow = _slow;
            var steps = _steps;
            var known = 0;
            for (var sample = 1; sample < values.Length; sample++)
            {
                if (!hasGaps || !double.IsNaN(values[sample] - values[sample - 1]))
                {
                    steps[known] = slow[sample] - slow[sample - 1];
                    known++;
                }
            }

            if (known == 0)
            {
                return;
            }

            var fit = BiweightFit.Of(steps.AsSpan(0, known), _scratch);
            var repaired = _scratch;
            var level = 0.0;
            var sum = 0.0;
            repaired[0] = 0;
            for (var sample = 1; sample < values.Length; sample++)
            {
                level += fit.Shrink(slow[sample] - slow[sample - 1]);
                repaired[sample] = level;
                sum += level;
            }

            var mean = sum / values.Length;
            for (var sample = 0; sample < values.Length; sample++)
            {
                values[sample] += repaired[sample] - mean - slow[sample];
            }
        }

        /// <summary>
        /// Leaves the channel's slow part, less its mean, in the buffer. Returns false for a channel that is constant
        /// or wholly missing.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private bool TryTakeSlowPart(double[] values, bool hasGaps)
        {
            var first = Array.Find(values, double.IsFinite);
            if (!Array.Exists(values, value => value < first || value > first))
            {
                return false;
            }

            var bridged = hasGaps ? TimeSeries.Bridged(values) : values;
            var slow = _slow;
            var sum = 0.0;

            // The filter runs forwards and backwards with no padding, as the method's authors run it. Each pass
            // subtracts its first value, so that the filter starts without a transient.
            var filter = lowPass;
            var start = bridged[0];
            for (var sample = 0; sample < slow.Length; sample++)
            {
                slow[sample] = filter.Next(bridged[sample] - start);
                sum += bridged[sample];
            }

            filter = lowPass;
            var end = slow[^1];
            var offset = start + slow[^1] - (sum / bridged.Length);
            for (var sample = slow.Length - 1; sample >= 0; sample--)
            {
                slow[sample] = filter.Next(slow[sample] - end) + offset;
            }

            return true;
        }
    }
}
