using MathNet.Numerics.Statistics;
using NirsLab.Signal.Cleaning;
using NirsLab.Signal.Filters;

namespace NirsLab.Signal.Decomposition;

/// <summary>Prepares the light and the accelerometer for <see cref="BlissardFit"/>, and takes what it finds out of the unfiltered light.</summary>
internal sealed class BlissardRun(
    Blissard stage,
    StreamInfo input,
    MotionTrack track,
    Func<string, InputException> refusal
) : StageRun
{
    private const int MotionComponents = 3;
    private const int LowPassOrder = 4;
    private const double LagStepSeconds = 0.36;
    private const double GreatestMissingShare = 0.1;

    // With only one, chance alone gives a correlation of 1.
    private const double LeastValuesPerSignal = 1.5;

    private readonly MotionTrack.Reader _motion = track.Open();
    private readonly int _lagSteps = (int)Math.Ceiling((stage.LongestLagSeconds / LagStepSeconds) - 1e-9);

    public override StreamInfo Output => input;

    public override SampleBlock Process(SampleBlock block)
    {
        // White noise below B Hz holds 2B independent values a second. Both sides here are slower, and meet by chance as if they held B.
        var seconds = block.SampleCount / input.RateHz;
        var leastSeconds =
            LeastValuesPerSignal * (block.ChannelCount + (MotionComponents * (_lagSteps + 1))) / stage.HighHz;
        if (seconds < leastSeconds)
        {
            throw refusal(
                $"with {block.ChannelCount} channels it needs {leastSeconds:0.#} s to tell motion from chance, but the recording lasts {seconds:0.#} s."
            );
        }

        // Artifacts multiply the light, so they add to its logarithm, and the cleaned light stays positive.
        var channels = SignalRows.Of(block);
        var used = channels
            .Select(channel => (Values: channel, Log: Array.ConvertAll(channel, Math.Log)))
            .Select(channel => (channel.Values, channel.Log, Missing: SignalRows.MissingCount(channel.Log)))
            .Where(channel =>
                channel.Missing <= block.SampleCount / 2 && !SignalRows.IsConstant(Series.Bridged(channel.Log))
            )
            .ToArray();
        var motion = Lagged(MotionAt(block.TimesSeconds));
        if (used.Length == 0)
        {
            return block;
        }

        // A bridged gap is wrong about the motion in it, so channels with more gaps than most are cleaned but have no say.
        var light = LowPassed([.. used.Select(channel => Series.Bridged(channel.Log))]);
        var usualMissing = used.Select(channel => channel.Missing).Order().ElementAt((used.Length - 1) / 2);
        var fit = new BlissardFit(
            [.. light.Where((_, index) => used[index].Missing <= usualMissing)],
            motion,
            stage.Threshold,
            stage.HighHz * seconds
        );
        foreach (var (index, channel) in used.Index())
        {
            var artifact = fit.ArtifactIn(light[index], sample => double.IsFinite(channel.Log[sample]));
            for (var sample = 0; sample < artifact.Length; sample++)
            {
                channel.Values[sample] *= double.IsFinite(channel.Log[sample]) ? Math.Exp(-artifact[sample]) : 1;
            }
        }

        return SignalRows.ToBlock(block.TimesSeconds, channels);
    }

    /// <summary>The accelerometer's main components, on the light's time base.</summary>
    private double[][] MotionAt(double[] timesSeconds)
    {
        var read = new SampleBlock(timesSeconds, new double[timesSeconds.Length * track.AxisCount], track.AxisCount);
        for (var sample = 0; sample < timesSeconds.Length; sample++)
        {
            _motion.Read(timesSeconds[sample], read.Values.AsSpan(sample * track.AxisCount, track.AxisCount));
        }

        double[][] axes =
        [
            .. SignalRows
                .Of(read)
                .Where(axis => SignalRows.MissingCount(axis) <= GreatestMissingShare * axis.Length)
                .Select(axis => RunningMedian(Series.Bridged(axis)))
                .Where(axis => !SignalRows.IsConstant(axis))
                .Select(SignalRows.Standardised),
        ];
        if (axes.Length == 0)
        {
            throw refusal(
                $"the accelerometer is constant, or missing for over {GreatestMissingShare:0%} of the recording."
            );
        }

        return LowPassed(SignalRows.Mix(SignalRows.Whitening(axes, MotionComponents), axes));
    }

    private double[] RunningMedian(double[] axis)
    {
        var reach = (int)(stage.JoltSeconds * input.RateHz / 2);
        return
        [
            .. axis.Select(
                (_, sample) =>
                    ArrayStatistics.MedianInplace(
                        axis[Math.Max(0, sample - reach)..Math.Min(axis.Length, sample + reach + 1)]
                    )
            ),
        ];
    }

    private double[][] Lagged(double[][] signals) =>
        [
            .. Enumerable
                .Range(0, _lagSteps + 1)
                .SelectMany(step =>
                    signals.Select(signal =>
                        signal
                            .Select(
                                (_, sample) =>
                                {
                                    var place = Math.Max(
                                        0,
                                        sample
                                            - (stage.LongestLagSeconds * input.RateHz * step / Math.Max(1, _lagSteps))
                                    );
                                    return double.Lerp(signal[(int)place], signal[(int)Math.Ceiling(place)], place % 1);
                                }
                            )
                            .ToArray()
                    )
                ),
        ];

    private double[][] LowPassed(double[][] signals) =>
        SignalRows.Of(
            new ZeroPhaseFilterRun(
                input,
                Butterworth.LowPass(LowPassOrder, stage.HighHz, input.RateHz),
                FilterPadding.Odd
            ).Process(SignalRows.ToBlock(new double[signals[0].Length], signals))
        );
}
