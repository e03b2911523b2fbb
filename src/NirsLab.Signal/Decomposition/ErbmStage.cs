using System.Globalization;
using NirsLab.Signal.Cleaning;

namespace NirsLab.Signal.Decomposition;

/// <summary>
/// Gives a stream's independent sources, or the stream without some of them. Their numbers are the same both ways.
/// </summary>
/// <param name="Remove">Source numbers from 1, such as <c>1+4</c>.</param>
[Step("erbm", "ERBM", "Independent component analysis: shows the sources, or removes those that you list.")]
public sealed record ErbmStage(
    [Setting("remove", "Sources to remove, such as 1+4 (none shows them all)")] string Remove = "",
    [Setting("sources", "Most sources", Min = 1, Max = 64)] int MaxSources = 20,
    [Setting("taps", "Whitening filter (samples; empty for 1.8 s, up to 32)", Min = 1, Max = 256)] int? Taps = null,
    [Setting("seed", "Seed", Min = 0)] int Seed = 0
) : Stage
{
    private const double FilterSeconds = 1.8;
    private const int MaxDefaultTaps = 32;
    private const double MaxMissingShare = 0.1;

    public override bool IsCausal => false;

    public override IReadOnlyList<StreamKind> Takes => AnyKind;

    private bool ShowsSources => Listed().Length == 0;

    public override StreamKind Gives(StreamKind input) => ShowsSources ? StreamKind.Aux : input;

    public override string Describe()
    {
        var taps = Taps is null ? "" : $"{Taps} taps, ";
        var removal = ShowsSources ? "" : $", removing {string.Join(", ", Listed())}";
        return $"ERBM into at most {MaxSources} sources ({taps}seed {Seed}){removal}";
    }

    protected override void CheckTogether()
    {
        if (Listed().FirstOrDefault(text => NumberOf(text) < 1 || NumberOf(text) > MaxSources) is { } wrong)
        {
            throw Refusal($"remove must list numbers from 1 to {MaxSources}, as in 1+4, not '{wrong}'.");
        }
    }

    protected override StageRun Begin(StreamInfo input, StageContext context) =>
        new Run(this, input, context.Cancellation);

    private static int NumberOf(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : 0;

    private string[] Listed() => Remove.Split(['+', ' '], StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Separates a whole recording, and gives the sources or the cleaned channels.</summary>
    private sealed class Run(ErbmStage stage, StreamInfo input, CancellationToken cancellation) : StageRun
    {
        public override StreamInfo Output { get; } = stage.ShowsSources ? SourceStream(stage, input) : input;

        public override SampleBlock Process(SampleBlock block)
        {
            var taps = stage.Taps ?? (int)Math.Clamp(Math.Round(FilterSeconds * input.RateHz), 1, MaxDefaultTaps);
            var minSamples = Erbm.MinSamples(Math.Min(stage.MaxSources, block.ChannelCount), taps);
            if (block.SampleCount < minSamples)
            {
                throw stage.Refusal(
                    $"it needs {minSamples} samples, but the recording has {block.SampleCount}. Lower sources or taps."
                );
            }

            var channels = SignalRows.Of(block);
            var used = channels
                .Where(channel => SignalRows.MissingCount(channel) <= MaxMissingShare * channel.Length)
                .Select(channel => new UsedChannel(channel, TimeSeries.Bridged(channel)))
                .Where(channel => !SignalRows.IsConstant(channel.Bridged))
                .ToArray();
            if (used.Length == 0)
            {
                throw stage.Refusal($"every channel is constant, or misses over {MaxMissingShare:0%} of its values.");
            }

            // The channels are put on one scale, so that the brightest do not decide which components are kept.
            var standardised = Array.ConvertAll(used, channel => SignalRows.Standardised(channel.Bridged));
            var sources = Erbm.Separate(standardised, taps, stage.Seed, stage.MaxSources, cancellation).Sources;
            if (stage.ShowsSources)
            {
                return SourceBlock(block.TimesSeconds, sources, used);
            }

            RemoveListed(sources, used);
            return SignalRows.ToBlock(block.TimesSeconds, channels);
        }

        private static StreamInfo SourceStream(ErbmStage stage, StreamInfo input)
        {
            var count = Math.Min(stage.MaxSources, input.Channels.Count);
            var channels = Enumerable
                .Range(1, count)
                .Select(number => new Channel(new LabelKey($"source_{number}"), Units.Arbitrary));
            return new StreamInfo("Sources", StreamKind.Aux, input.RateHz, [.. channels]);
        }

        /// <summary>
        /// Returns the sources as a block, with NaN where no channel was measured or no source was found.
        /// </summary>
        private SampleBlock SourceBlock(double[] timesSeconds, double[][] sources, UsedChannel[] used)
        {
            var width = Output.Channels.Count;
            var values = new double[timesSeconds.Length * width];
            Array.Fill(values, double.NaN);
            for (var sample = 0; sample < timesSeconds.Length; sample++)
            {
                if (!Array.Exists(used, channel => double.IsFinite(channel.Values[sample])))
                {
                    continue;
                }

                for (var source = 0; source < sources.Length; source++)
                {
                    values[(sample * width) + source] = sources[source][sample];
                }
            }

            return new SampleBlock(timesSeconds, values, width);
        }

        /// <summary>Subtracts the listed sources from each channel, in place.</summary>
        private void RemoveListed(double[][] sources, UsedChannel[] used)
        {
            int[] removed = [.. stage.Listed().Select(text => NumberOf(text) - 1).Distinct()];
            if (removed.Max() >= sources.Length)
            {
                throw stage.Refusal(
                    $"remove lists source {removed.Max() + 1}, but this recording has only {sources.Length}."
                );
            }

            // Sources may be correlated, so the patterns come from a fit to all of them, in each channel's unit.
            var centred = Array.ConvertAll(used, channel => SignalRows.Centred(channel.Bridged));
            var patterns = SignalRows.MeanProducts(sources, sources).Solve(SignalRows.MeanProducts(sources, centred));
            var removedSources = Array.ConvertAll(removed, source => sources[source]);
            foreach (var (index, channel) in used.Index())
            {
                var weights = Array.ConvertAll(removed, source => patterns[source, index]);
                var unwanted = SignalRows.Mix(weights, removedSources, new double[channel.Values.Length]);
                SignalRows.Minus(channel.Values, unwanted).CopyTo(channel.Values, 0);
            }
        }
    }

    /// <summary>A channel that takes part in the separation, as it was measured and with its gaps bridged.</summary>
    private sealed record UsedChannel(double[] Values, double[] Bridged);
}
