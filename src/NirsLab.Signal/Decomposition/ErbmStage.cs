using System.Globalization;
using NirsLab.Signal.Cleaning;

namespace NirsLab.Signal.Decomposition;

/// <summary>
/// Gives a stream's independent components, or the stream without some of them. A component has the same number when it
/// is shown as when it is removed. Forms and messages call the components "sources", as the ICA literature does.
/// </summary>
/// <param name="Remove">Component numbers from 1, such as <c>1+4</c>.</param>
[Step("erbm", "ERBM", "Independent component analysis: shows the sources, or removes those that you list.")]
public sealed record ErbmStage(
    [Setting("remove", "Sources to remove, such as 1+4 (none shows them all)")] string Remove = "",
    [Setting("sources", "Most sources", Min = 1, Max = 64)] int MaxComponents = 20,
    [Setting("taps", "Whitening filter (samples; empty for 1.8 s, up to 32)", Min = 1, Max = 256)] int? Taps = null,
    [Setting("seed", "Seed", Min = 0)] int Seed = 0
) : Stage
{
    private const double FilterSeconds = 1.8;
    private const int MaxDefaultTaps = 32;
    private const double MaxMissingShare = 0.1;

    public override bool IsCausal => false;

    public override IReadOnlyList<StreamKind> Takes => AnyKind;

    private bool ShowsComponents => ListedNumbers().Length == 0;

    public override StreamKind Gives(StreamKind input) => ShowsComponents ? StreamKind.Aux : input;

    public override string Describe()
    {
        var taps = Taps is null ? "" : $"{Taps} taps, ";
        var removal = ShowsComponents ? "" : $", removing {string.Join(", ", ListedNumbers())}";
        return $"ERBM into at most {MaxComponents} sources ({taps}seed {Seed}){removal}";
    }

    protected override void CheckTogether()
    {
        var wrong = ListedNumbers().FirstOrDefault(text => NumberOf(text) < 1 || NumberOf(text) > MaxComponents);
        if (wrong is not null)
        {
            throw Refusal($"remove must list numbers from 1 to {MaxComponents}, as in 1+4, not '{wrong}'.");
        }
    }

    protected override StageRun Begin(StreamInfo input, StageContext context) =>
        new Run(this, input, context.Cancellation);

    private static int NumberOf(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : 0;

    private string[] ListedNumbers() => Remove.Split(['+', ' '], StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Separates a whole recording, and gives the components or the cleaned channels.</summary>
    private sealed class Run(ErbmStage stage, StreamInfo input, CancellationToken cancellation) : StageRun
    {
        public override StreamInfo Output { get; } = stage.ShowsComponents ? ComponentStream(stage, input) : input;

        public override SampleBlock Process(SampleBlock block)
        {
            var taps = stage.Taps ?? (int)Math.Clamp(Math.Round(FilterSeconds * input.RateHz), 1, MaxDefaultTaps);
            var minSamples = Erbm.MinSamples(Math.Min(stage.MaxComponents, block.ChannelCount), taps);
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
            var separation = Erbm.Separate(standardised, taps, stage.Seed, stage.MaxComponents, cancellation);
            var components = separation.Components;
            if (stage.ShowsComponents)
            {
                return ComponentBlock(block.TimesSeconds, components, used);
            }

            RemoveListed(components, used);
            return SignalRows.ToBlock(block.TimesSeconds, channels);
        }

        private static StreamInfo ComponentStream(ErbmStage stage, StreamInfo input)
        {
            var count = Math.Min(stage.MaxComponents, input.Channels.Count);
            var channels = Enumerable
                .Range(1, count)
                .Select(number => new Channel(new LabelKey($"source_{number}"), Units.Arbitrary));
            return new StreamInfo("Sources", StreamKind.Aux, input.RateHz, [.. channels]);
        }

        /// <summary>
        /// Returns the components as a block, with NaN where no channel was measured or no component was found.
        /// </summary>
        private SampleBlock ComponentBlock(double[] timesSeconds, double[][] components, UsedChannel[] used)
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

                for (var component = 0; component < components.Length; component++)
                {
                    values[(sample * width) + component] = components[component][sample];
                }
            }

            return new SampleBlock(timesSeconds, values, width);
        }

        /// <summary>Subtracts the listed components from each channel, in place.</summary>
        private void RemoveListed(double[][] components, UsedChannel[] used)
        {
            int[] removed = [.. stage.ListedNumbers().Select(text => NumberOf(text) - 1).Distinct()];
            if (removed.Max() >= components.Length)
            {
                throw stage.Refusal(
                    $"remove lists source {removed.Max() + 1}, but this recording has only {components.Length}."
                );
            }

            // Components may be correlated, so the patterns come from a fit to all of them, in each channel's unit.
            var centred = Array.ConvertAll(used, channel => SignalRows.Centred(channel.Bridged));
            var covariance = SignalRows.MeanProducts(components, components);
            var patterns = covariance.Solve(SignalRows.MeanProducts(components, centred));
            var removedComponents = Array.ConvertAll(removed, component => components[component]);
            foreach (var (index, channel) in used.Index())
            {
                var weights = Array.ConvertAll(removed, component => patterns[component, index]);
                var unwanted = SignalRows.Mix(weights, removedComponents, new double[channel.Values.Length]);
                SignalRows.Minus(channel.Values, unwanted).CopyTo(channel.Values, 0);
            }
        }
    }

    /// <summary>A channel that takes part in the separation, as it was measured and with its gaps bridged.</summary>
    private sealed record UsedChannel(double[] Values, double[] Bridged);
}
