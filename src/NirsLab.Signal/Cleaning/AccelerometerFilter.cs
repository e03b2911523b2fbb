namespace NirsLab.Signal.Cleaning;

/// <summary>Recursive least squares on the accelerometer's present and delayed values. All channels share the regressors, and so one gain.</summary>
[Step(
    "accelerometer",
    "Accelerometer filter",
    "Learns how each channel follows the head's acceleration, and subtracts that."
)]
internal sealed record AccelerometerFilter(
    [Setting("lag", "Longest lag (s)", Min = 0, Max = 10)] double LongestLagSeconds = 1.2,
    [Setting("memory", "Memory (s)", Min = 10, Max = 3600)] double MemorySeconds = 300
) : Stage
{
    private const int LagCount = 5;

    // Gravity and the channels' drift are taken off at this time constant before the fit.
    private const double LevelSeconds = 20;

    public override bool IsCausal => true;

    public override IReadOnlyList<StreamKind> Takes => [StreamKind.OpticalDensity, StreamKind.Hemoglobin];

    public override string Describe() =>
        $"adaptive filter on the accelerometer at lags up to {LongestLagSeconds} s, with a memory of {MemorySeconds} s";

    protected override StageRun Begin(StreamInfo input, StageContext context) =>
        new Run(
            input,
            context.Motion
                ?? throw Refusal("it needs an accelerometer: auxiliary channels whose names start with acc."),
            [
                .. Enumerable
                    .Range(0, LagCount)
                    .Select(lag => (int)Math.Round(lag * LongestLagSeconds * input.RateHz / (LagCount - 1)))
                    .Distinct(),
            ],
            Math.Exp(-1 / (MemorySeconds * input.RateHz))
        );

    private sealed class Run : StageRun
    {
        private readonly MotionTrack.Reader _motion;
        private readonly int[] _lags;
        private readonly double _forgetting;
        private readonly double _levelGain;
        private readonly double[] _axes,
            _axisLevels,
            _history,
            _regressors,
            _gain,
            _inverse,
            _levels,
            _weights;
        private long _count;

        public Run(StreamInfo stream, MotionTrack motion, int[] lags, double forgetting)
        {
            Output = stream;
            _motion = motion.Open();
            _lags = lags;
            _forgetting = forgetting;
            _levelGain = 1 - Math.Exp(-1 / (LevelSeconds * stream.RateHz));
            var size = lags.Length * motion.AxisCount;
            _axes = new double[motion.AxisCount];
            _axisLevels = [.. Enumerable.Repeat(double.NaN, motion.AxisCount)];
            _history = new double[(lags[^1] + 1) * motion.AxisCount];
            _regressors = new double[size];
            _gain = new double[size];
            _weights = new double[size * stream.Channels.Count];
            _levels = [.. stream.Channels.Select(_ => double.NaN)];
            _inverse = [.. Enumerable.Range(0, size * size).Select(index => index % (size + 1) == 0 ? 1.0 : 0)];
        }

        public override StreamInfo Output { get; }

        public override SampleBlock Process(SampleBlock block)
        {
            var output = OutputFor(block);
            for (var sample = 0; sample < block.SampleCount; sample++)
            {
                ReadRegressors(block.TimesSeconds[sample]);
                UpdateGain();
                for (var channel = 0; channel < block.ChannelCount; channel++)
                {
                    output.Values[(sample * block.ChannelCount) + channel] = Clean(channel, block[sample, channel]);
                }
            }

            return output;
        }

        private double LessLevel(double value, ref double level)
        {
            level = double.IsNaN(level) ? value : level + (_levelGain * (value - level));
            return value - level;
        }

        private void ReadRegressors(double seconds)
        {
            var axes = _axes.Length;
            var slots = _lags[^1] + 1;
            _motion.Read(seconds, _axes);
            for (var axis = 0; axis < axes; axis++)
            {
                _history[(_count % slots * axes) + axis] = double.IsFinite(_axes[axis])
                    ? LessLevel(_axes[axis], ref _axisLevels[axis])
                    : 0;
                for (var lag = 0; lag < _lags.Length; lag++)
                {
                    _regressors[(lag * axes) + axis] = _history[((_count + slots - _lags[lag]) % slots * axes) + axis];
                }
            }

            _count++;
        }

        private void UpdateGain()
        {
            var size = _gain.Length;
            var spread = 1.0;
            var trace = 0.0;
            for (var row = 0; row < size; row++)
            {
                _gain[row] = Dot(_inverse.AsSpan(row * size, size));
                spread = spread + (_gain[row] * _regressors[row]);
                trace = trace + _inverse[row * (size + 1)];
            }

            // Forgetting stops at the starting uncertainty, or a long stillness would wind the gain up.
            var growth = trace < size ? 1 / _forgetting : 1;
            for (var index = 0; index < _inverse.Length; index++)
            {
                _inverse[index] = growth * (_inverse[index] - (_gain[index / size] * _gain[index % size] / spread));
            }

            for (var row = 0; row < size; row++)
            {
                _gain[row] /= spread;
            }
        }

        private double Clean(int channel, double value)
        {
            if (!double.IsFinite(value))
            {
                return double.NaN;
            }

            var weights = _weights.AsSpan(channel * _gain.Length, _gain.Length);
            var error = LessLevel(value, ref _levels[channel]) - Dot(weights);
            for (var index = 0; index < weights.Length; index++)
            {
                weights[index] += _gain[index] * error;
            }

            return value - Dot(weights);
        }

        private double Dot(ReadOnlySpan<double> weights)
        {
            var sum = 0.0;
            for (var index = 0; index < weights.Length; index++)
            {
                sum += weights[index] * _regressors[index];
            }

            return sum;
        }
    }
}
