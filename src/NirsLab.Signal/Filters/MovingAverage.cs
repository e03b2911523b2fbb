using NirsLab.Signal.Cleaning;

namespace NirsLab.Signal.Filters;

/// <summary>Takes the mean of the known values in a window that ends at each sample, or is centred on it.</summary>
[Step("moving-average", "Moving average", "Smooths by the mean over a sliding window.", Role = StageRole.Filter)]
internal sealed record MovingAverage(
    [Setting("seconds", "Window (s)", Above = 0, Max = 120)] double Seconds = 1,
    [Setting("phase", "Phase")] FilterPhase Phase = FilterPhase.Causal
) : Stage
{
    public override bool IsCausal => Phase == FilterPhase.Causal;

    public override IReadOnlyList<StreamKind> Takes => AnyKind;

    public override string Describe() =>
        IsCausal ? $"trailing moving average over {Seconds} s" : $"centred moving average over {Seconds} s";

    protected override StageRun Begin(StreamInfo input, StageContext context)
    {
        var length = Math.Max(1, (int)Math.Round(Seconds * input.RateHz));
        if (IsCausal)
        {
            return new Run(input, length);
        }

        return WholeRun.InParallel(input, (values, _) => CentredMeans(values, length / 2), context.Cancellation);
    }

    private static double[] CentredMeans(double[] values, int reach)
    {
        var window = new SlidingMean((2 * reach) + 1);
        for (var sample = -reach; sample < values.Length; sample++)
        {
            var newest = sample + reach < values.Length ? values[sample + reach] : double.NaN;
            var mean = window.Next(newest);
            if (sample >= 0)
            {
                values[sample] = double.IsFinite(values[sample]) ? mean : double.NaN;
            }
        }

        return values;
    }

    /// <summary>Takes the trailing mean of each channel.</summary>
    private sealed class Run(StreamInfo stream, int length) : StageRun
    {
        private readonly SlidingMean[] _windows = [.. stream.Channels.Select(_ => new SlidingMean(length))];

        public override StreamInfo Output => stream;

        public override double DelaySeconds => (length - 1) / (2 * stream.RateHz);

        public override SampleBlock Process(SampleBlock block)
        {
            var output = OutputFor(block);
            for (var index = 0; index < block.Values.Length; index++)
            {
                var mean = _windows[index % _windows.Length].Next(block.Values[index]);
                output.Values[index] = double.IsFinite(block.Values[index]) ? mean : double.NaN;
            }

            return output;
        }
    }
}
