namespace NirsLab.Signal.Cleaning;

/// <summary>
/// Subtracts what the accelerometer's present and delayed values explain, by recursive least squares. All channels have
/// the same regressors, so they can share one gain vector.
/// </summary>
[Step(
    "accelerometer",
    "Accelerometer filter",
    "Learns how each channel follows the head's acceleration, and subtracts that.",
    Role = StageRole.Motion
)]
internal sealed record AccelerometerFilter(
    [Setting("lag", "Longest lag (s)", Min = 0, Max = 10)] double MaxLagSeconds = 1.2,
    [Setting("memory", "Memory (s)", Min = 10, Max = 3600)] double MemorySeconds = 300
) : Stage
{
    private const int LagCount = 5;

    // Gravity and the channels' drift are taken off at this time constant before the fit.
    private const double LevelSeconds = 20;

    public override bool IsCausal => true;

    public override IReadOnlyList<StreamKind> Takes => [StreamKind.OpticalDensity, StreamKind.Hemoglobin];

    public override string Describe() =>
        $"adaptive filter on the accelerometer at lags up to {MaxLagSeconds} s, with a memory of {MemorySeconds} s";

    protected override StageRun Begin(StreamInfo input, StageContext context)
    {
        var motion = context.Motion
            ?? throw Refusal("it needs an accelerometer: auxiliary channels whose names start with acc.");
        var lagsInSamples = Enumerable
            .Range(0, LagCount)
            .Select(lag => (int)Math.Round(lag * MaxLagSeconds * input.RateHz / (LagCount - 1)))
            .Distinct()
            .ToArray();
        var forgetting = Math.Exp(-1 / (MemorySeconds * input.RateHz));
        return new Run(input, motion, lagsInSamples, forgetting, context.Cancellation);
    }

    /// <summary>Updates the shared gain and each channel's weights, a sample at a time.</summary>
    private sealed class Run : StageRun
    {
        private readonly MotionTrack.Reader _motion;
        private readonly int[] _lags;
        private readonly double _forgettingFactor;
        private readonly double _levelGain;
        private readonly double[] _axes;
        private readonly double[] _axisLevels;
        private readonly double[] _history;
        private readonly double[] _regressors;
        private readonly double[] _gain;
        private readonly double[] _inverseCovariance;
        private readonly double[] _levels;
        private readonly double[] _weights;
        private readonly CancellationToken _cancellation;
        private long _count;

        public Run(StreamInfo stream, MotionTrack motion, int[] lags, double forgetting, CancellationToken cancellation)
        {
            Output = stream;
            _cancellation = cancellation;
            _motion = motion.Open();
            _lags = lags;
            _forgettingFactor = forgetting;
            _levelGain = 1 - Math.Exp(-1 / (LevelSeconds * stream.RateHz));
            var size = lags.Length * motion.AxisCount;
            _axes = new double[motion.AxisCount];
            _axisLevels = [.. Enumerable.Repeat(double.NaN, motion.AxisCount)];
            _history = new double[(lags[^1] + 1) * motion.AxisCount];
            _regressors = new double[size];
            _gain = new double[size];
            _weights = new double[size * stream.Channels.Count];
            _levels = [.. stream.Channels.Select(_ => double.NaN)];
            _inverseCovariance = new double[size * size];
            for (var row = 0; row < size; row++)
            {
                _inverseCovariance[(row * size) + row] = 1;
            }
        }

        public override StreamInfo Output { get; }

        public override SampleBlock Process(SampleBlock block)
        {
            var output = OutputFor(block);
            for (var sample = 0; sample < block.SampleCount; sample++)
            {
                _cancellation.ThrowIfCancellationRequested();
                ReadRegressors(block.TimesSeconds[sample]);
                UpdateGain();
                for (var channel = 0; channel < block.ChannelCount; channel++)
                {
                    output.Values[(sample * block.ChannelCount) + channel] = Clean(channel, block[sample, channel]);
                }
            }

            return output;
        }

        /// <summary>Updates a signal's running mean, and returns the value less that mean.</summary>
        private double SubtractLevel(double value, ref double level)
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
                var newestSlot = _count % slots;
                _history[(newestSlot * axes) + axis] = double.IsFinite(_axes[axis])
                    ? SubtractLevel(_axes[axis], ref _axisLevels[axis])
                    : 0;
                for (var lag = 0; lag < _lags.Length; lag++)
                {
                    var slot = (_count + slots - _lags[lag]) % slots;
                    _regressors[(lag * axes) + axis] = _history[(slot * axes) + axis];
                }
            }

            _count++;
        }

        private void UpdateGain()
        {
            var size = _gain.Length;
            var denominator = 1.0;
            var trace = 0.0;
            for (var row = 0; row < size; row++)
            {
                _gain[row] = Predict(_inverseCovariance.AsSpan(row * size, size));
                denominator += (_gain[row] * _regressors[row]);
                trace += _inverseCovariance[(row * size) + row];
            }

            // Forgetting stops once the uncertainty is back at its starting value. Otherwise the gain would grow
            // without limit while the head is still.
            var growth = trace < size ? 1 / _forgettingFactor : 1;
            for (var index = 0; index < _inverseCovariance.Length; index++)
            {
                var correction = _gain[index / size] * _gain[index % size] / denominator;
                _inverseCovariance[index] = growth * (_inverseCovariance[index] - correction);
            }

            for (var row = 0; row < size; row++)
            {
                _gain[row] /= denominator;
            }
        }

        private double Clean(int channel, double value)
        {
            if (!double.IsFinite(value))
            {
                return double.NaN;
            }

            var weights = _weights.AsSpan(channel * _gain.Length, _gain.Length);
            var error = SubtractLevel(value, ref _levels[channel]) - Predict(weights);
            for (var index = 0; index < weights.Length; index++)
            {
                weights[index] += _gain[index] * error;
            }

            return value - Predict(weights);
        }

        /// <summary>Returns the weighted sum of the current regressors.</summary>
        private double Predict(ReadOnlySpan<double> weights)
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
