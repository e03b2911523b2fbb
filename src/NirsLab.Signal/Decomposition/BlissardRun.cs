using MathNet.Numerics.Statistics;
using NirsLab.Signal.Cleaning;
using NirsLab.Signal.Filters;

namespace NirsLab.Signal.Decomposition;

/// <summary>
/// Prepares the light and the accelerometer for <see cref="BlissardFit"/>, and takes what it finds out of the
/// unfiltered light.
/// </summary>
internal sealed class BlissardRun(
    Blissard stage,
    StreamInfo input,
    MotionTrack track,
    Func<string, InputException> refusal,
    CancellationToken cancellation
) : StageRun
{
    private const int MotionComponents = 3;
    private const int LowPassOrder = 4;
    private const double LagStepSeconds = 0.36;
    private const double MaxMissingShare = 0.1;
    private const double RoundingTolerance = 1e-9;

    // The fit needs this many independent values per signal. With only one, chance alone gives a correlation of 1.
    private const double MinValuesPerSignal = 1.5;

    private readonly MotionTrack.Reader _motion = track.Open();
    private readonly int _lagSteps = (int)Math.Ceiling((stage.MaxLagSeconds / LagStepSeconds) - RoundingTolerance);

    public override StreamInfo Output => input;

    public override SampleBlock Process(SampleBlock block)
    {
        cancellation.ThrowIfCancellationRequested();

        // White noise below B Hz holds 2B independent values a second. The light and the motion vary more slowly than
        // that, and their chance correlations match about B values a second.
        var seconds = block.SampleCount / input.RateHz;
        var signalCount = block.ChannelCount + (MotionComponents * (_lagSteps + 1));
        var minSeconds = MinValuesPerSignal * signalCount / stage.HighHz;
        if (seconds < minSeconds)
        {
            throw refusal(
                $"with {block.ChannelCount} channels it needs {minSeconds:0.#} s to tell motion "
                    + $"from chance, but the recording lasts {seconds:0.#} s."
            );
        }

        var channels = SignalRows.Of(block);
        var used = channels.Select(LightChannel.Of).Where(channel => channel.IsUsable).ToArray();
        var motion = Lagged(MotionAt(block.TimesSeconds));
        if (used.Length == 0)
        {
            return block;
        }

        // Interpolation across a gap misses the motion in it. Channels with more gaps than the median channel are
        // therefore cleaned, but left out of the fit.
        var light = LowPassed([.. used.Select(channel => TimeSeries.Bridged(channel.Log))]);
        var medianMissing = used.Select(channel => channel.Missing).Order().ElementAt((used.Length - 1) / 2);
        var fit = new BlissardFit(
            [.. light.Where((_, index) => used[index].Missing <= medianMissing)],
            motion,
            stage.Threshold,
            stage.HighHz * seconds
        );
        foreach (var (index, channel) in used.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            var artifact = fit.ArtifactIn(light[index], sample => double.IsFinite(channel.Log[sample]));
            for (var sample = 0; sample < artifact.Length; sample++)
            {
                if (double.IsFinite(channel.Log[sample]))
                {
                    channel.Values[sample] *= Math.Exp(-artifact[sample]);
                }
            }
        }

        return SignalRows.ToBlock(block.TimesSeconds, channels);
    }

    /// <summary>Returns the accelerometer's main components, on the light's time base.</summary>
    private double[][] MotionAt(double[] timesSeconds)
    {
        var read = new SampleBlock(timesSeconds, new double[timesSeconds.Length * track.AxisCount], track.AxisCount);
        for (var sample = 0; sample < timesSeconds.Length; sample++)
        {
            _motion.Read(timesSeconds[sample], read.Values.AsSpan(sample * track.AxisCount, track.AxisCount));
        }

        var measured = SignalRows
            .Of(read)
            .Where(axis => SignalRows.MissingCount(axis) <= MaxMissingShare * axis.Length);
        var postures = measured.Select(axis => RunningMedian(TimeSeries.Bridged(axis)));
        double[][] axes = [.. postures.Where(axis => !SignalRows.IsConstant(axis)).Select(SignalRows.Standardised)];
        if (axes.Length == 0)
        {
            throw refusal($"the accelerometer is constant, or missing for over {MaxMissingShare:0%} of the recording.");
        }

        return LowPassed(SignalRows.Mix(SignalRows.Whitening(axes, MotionComponents), axes));
    }

    private double[] RunningMedian(double[] axis)
    {
        var reach = (int)(stage.JoltSeconds * input.RateHz / 2);
        var medians = new double[axis.Length];
        for (var sample = 0; sample < axis.Length; sample++)
        {
            cancellation.ThrowIfCancellationRequested();
            var first = Math.Max(0, sample - reach);
            var end = Math.Min(axis.Length, sample + reach + 1);
            medians[sample] = ArrayStatistics.MedianInplace(axis[first..end]);
        }

        return medians;
    }

    /// <summary>Returns every signal at every lag.</summary>
    private double[][] Lagged(double[][] signals)
    {
        var lagged = new List<double[]>();
        for (var step = 0; step <= _lagSteps; step++)
        {
            var lagSamples = stage.MaxLagSeconds * input.RateHz * step / Math.Max(1, _lagSteps);
            lagged.AddRange(signals.Select(signal => Delayed(signal, lagSamples)));
        }

        return [.. lagged];
    }

    private static double[] Delayed(double[] signal, double lagSamples)
    {
        var delayed = new double[signal.Length];
        for (var sample = 0; sample < signal.Length; sample++)
        {
            var fractionalIndex = Math.Max(0, sample - lagSamples);
            delayed[sample] = double.Lerp(
                signal[(int)fractionalIndex],
                signal[(int)Math.Ceiling(fractionalIndex)],
                fractionalIndex % 1
            );
        }

        return delayed;
    }

    private double[][] LowPassed(double[][] signals)
    {
        var sections = Butterworth.LowPass(LowPassOrder, stage.HighHz, input.RateHz);
        var filter = new ZeroPhaseFilterRun(input, sections, FilterPadding.Odd, cancellation);
        var block = SignalRows.ToBlock(new double[signals[0].Length], signals);
        return SignalRows.Of(filter.Process(block));
    }

    /// <summary>
    /// One channel's light and its logarithm. Artifacts multiply the light, so they add to its logarithm, and the
    /// cleaned light stays positive.
    /// </summary>
    private sealed record LightChannel(double[] Values, double[] Log, int Missing)
    {
        public bool IsUsable => Missing <= Values.Length / 2 && !SignalRows.IsConstant(TimeSeries.Bridged(Log));

        public static LightChannel Of(double[] values)
        {
            var log = Array.ConvertAll(values, Math.Log);
            return new LightChannel(values, log, SignalRows.MissingCount(log));
        }
    }
}
