namespace NirsLab.Signal.Cleaning;

/// <summary>
/// Repairs motion live, as our variant of <see cref="Tddr"/>. It judges each change by the recent changes, whereas TDDR
/// judges by all of them.
/// </summary>
[Step(
    "tddr-causal",
    "Causal TDDR",
    "Removes the shifts and spikes of motion as they happen, by shrinking each "
        + "change that is unusually steep against the recent past.",
    Role = StageRole.Motion
)]
internal sealed record CausalTddr([Setting("memory", "Memory (s)", Min = 10, Max = 600)] double MemorySeconds = 60)
    : Stage
{
    private const double LearningSeconds = 3;
    private const int MinSamples = 5;
    private const int MaxSamples = 1 << 16;

    public override bool IsCausal => true;

    public override IReadOnlyList<StreamKind> Takes => [StreamKind.OpticalDensity, StreamKind.Hemoglobin];

    public override string Describe() =>
        $"causal variant of temporal derivative distribution repair, with a memory of {MemorySeconds} s";

    protected override StageRun Begin(StreamInfo input, StageContext context)
    {
        int Samples(double seconds) => (int)Math.Clamp(Math.Round(seconds * input.RateHz), MinSamples, MaxSamples);

        var memorySamples = Samples(MemorySeconds);
        var learningSamples = Samples(LearningSeconds);
        var channels = input.Channels.Select(_ => new ChannelRepair(input.RateHz, memorySamples, learningSamples));
        return new Run(input, [.. channels], context.Cancellation);
    }

    /// <summary>Passes each channel's samples to its repair.</summary>
    private sealed class Run(StreamInfo stream, ChannelRepair[] channels, CancellationToken cancellation) : StageRun
    {
        public override StreamInfo Output => stream;

        public override SampleBlock Process(SampleBlock block)
        {
            var result = OutputFor(block);
            for (var row = 0; row < result.Values.Length; row += channels.Length)
            {
                cancellation.ThrowIfCancellationRequested();
                for (var channel = 0; channel < channels.Length; channel++)
                {
                    result.Values[row + channel] = channels[channel].Next(block.Values[row + channel]);
                }
            }

            return result;
        }
    }

    /// <summary>Repairs one channel, a sample at a time.</summary>
    private sealed class ChannelRepair(double rateHz, int memorySamples, int learningSamples)
    {
        private readonly SlidingMedian _stepSizes = new(memorySamples);
        private readonly SlidingMedian _fastSizes = new(memorySamples);
        private TddrLowPass _filter = new(rateHz);
        private double _origin = double.NaN;
        private double _lastInput;
        private double _slow;
        private double _removedShift;

        public double Next(double value)
        {
            var isKnown = double.IsFinite(value);
            if (isKnown && double.IsNaN(_origin))
            {
                _origin = value;
            }

            // The last good value stands in for a missing one, so a jump across a gap is judged like any other.
            var input = isKnown ? value - _origin : _lastInput;
            var slow = _filter.Next(input);
            var step = slow - _slow;
            var fast = input - slow;

            // A missing or stuck signal says nothing about the usual size of a change.
            if (input != _lastInput && double.IsFinite(step + fast))
            {
                _stepSizes.Add(Math.Abs(step));
                _fastSizes.Add(Math.Abs(fast));
            }

            _lastInput = input;
            _slow = slow;
            var excess = 0.0;
            if (_stepSizes.Count >= learningSamples)
            {
                // Steps are weighed about zero: a running centre would follow the response, and take it away.
                var weight = Biweight.At(step / (Biweight.CutOffInMedianDeviations * _stepSizes.Value));
                _removedShift += step * (1 - weight);

                // A causal low-pass lags, so an artifact shows in the fast part first. That part is therefore clipped.
                var limit = Biweight.CutOffInMedianDeviations * _fastSizes.Value;
                excess = fast - Math.Clamp(fast, -limit, limit);
            }

            return isKnown ? value - _removedShift - excess : double.NaN;
        }
    }
}
