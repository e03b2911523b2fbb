using System.Globalization;
using NirsLab.Signal.Cleaning;

namespace NirsLab.Signal.Decomposition;

/// <summary>Gives a stream's independent sources, or the stream without some of them. Their numbers are the same both ways.</summary>
/// <param name="Remove">Source numbers from 1, such as <c>1+4</c>.</param>
[Step("erbm", "ERBM", "Independent component analysis: shows the sources, or removes those that you list.")]
internal sealed record ErbmStage(
    [Setting("remove", "Sources to remove, such as 1+4 (none shows them all)")] string Remove = "",
    [Setting("sources", "Most sources", Min = 1, Max = 64)] int MostSources = 20,
    [Setting("taps", "Whitening filter (samples; empty for 1.8 s, up to 32)", Min = 1, Max = 256)] int? Taps = null,
    [Setting("seed", "Seed", Min = 0)] int Seed = 0
) : Stage
{
    private const double FilterSeconds = 1.8;
    private const int MostDefaultTaps = 32;
    private const double GreatestMissingShare = 0.1;

    public override bool IsCausal => false;

    public override IReadOnlyList<StreamKind> Takes => AnyKind;

    private bool ShowsSources => Listed().Length == 0;

    public override StreamKind Gives(StreamKind input) => ShowsSources ? StreamKind.Aux : input;

    public override string Describe() =>
        $"ERBM into at most {MostSources} sources ({(Taps is null ? "" : $"{Taps} taps, ")}seed {Seed}){(ShowsSources ? "" : $", removing {string.Join(", ", Listed())}")}";

    protected override void CheckTogether()
    {
        if (Listed().FirstOrDefault(text => NumberOf(text) < 1 || NumberOf(text) > MostSources) is { } wrong)
        {
            throw Refusal($"remove must list numbers from 1 to {MostSources}, as in 1+4, not '{wrong}'.");
        }
    }

    protected override StageRun Begin(StreamInfo input, StageContext context) => new Run(this, input);

    private static int NumberOf(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : 0;

    private string[] Listed() => Remove.Split(['+', ' '], StringSplitOptions.RemoveEmptyEntries);

    private sealed class Run(ErbmStage stage, StreamInfo input) : StageRun
    {
        public override StreamInfo Output { get; } =
            !stage.ShowsSources
                ? input
                : new StreamInfo(
                    "Sources",
                    StreamKind.Aux,
                    input.RateHz,
                    [
                        .. Enumerable
                            .Range(1, Math.Min(stage.MostSources, input.Channels.Count))
                            .Select(number => new Channel(new LabelKey($"source_{number}"), Units.Arbitrary)),
                    ]
                );

        public override SampleBlock Process(SampleBlock block)
        {
            var taps = stage.Taps ?? (int)Math.Clamp(Math.Round(FilterSeconds * input.RateHz), 1, MostDefaultTaps);
            if (
                Erbm.LeastSamples(Math.Min(stage.MostSources, block.ChannelCount), taps) is var least
                && block.SampleCount < least
            )
            {
                throw stage.Refusal(
                    $"it needs {least} samples, but the recording has {block.SampleCount}. Lower sources or taps."
                );
            }

            var channels = SignalRows.Of(block);
            var used = channels
                .Where(channel => SignalRows.MissingCount(channel) <= GreatestMissingShare * channel.Length)
                .Select(channel => (Values: channel, Bridged: Series.Bridged(channel)))
                .Where(channel => !SignalRows.IsConstant(channel.Bridged))
                .ToArray();
            if (used.Length == 0)
            {
                throw stage.Refusal(
                    $"every channel is constant, or misses over {GreatestMissingShare:0%} of its values."
                );
            }

            // At one scale, so that the brightest channels do not decide which components are kept.
            var sources = Erbm.Separate(
                [.. used.Select(channel => SignalRows.Standardised(channel.Bridged))],
                taps,
                stage.Seed,
                stage.MostSources
            ).Sources;
            if (stage.ShowsSources)
            {
                var isMeasured = Enumerable
                    .Range(0, block.SampleCount)
                    .Select(sample => Array.Exists(used, channel => double.IsFinite(channel.Values[sample])))
                    .ToArray();
                return SignalRows.ToBlock(
                    block.TimesSeconds,
                    [
                        .. Output.Channels.Select(
                            (_, source) =>
                                isMeasured
                                    .Select(
                                        (measured, sample) =>
                                            measured && source < sources.Length ? sources[source][sample] : double.NaN
                                    )
                                    .ToArray()
                        ),
                    ]
                );
            }

            int[] removed = [.. stage.Listed().Select(text => NumberOf(text) - 1).Distinct()];
            if (removed.Max() >= sources.Length)
            {
                throw stage.Refusal(
                    $"remove lists source {removed.Max() + 1}, but this recording has only {sources.Length}."
                );
            }

            // Sources may be correlated, so the patterns come from a fit to all of them. It is in each channel's own unit.
            var patterns = SignalRows
                .MeanProducts(sources, sources)
                .Solve(
                    SignalRows.MeanProducts(sources, [.. used.Select(channel => SignalRows.Centred(channel.Bridged))])
                );
            foreach (var (index, (values, _)) in used.Index())
            {
                var unwanted = SignalRows.Mix(
                    [.. removed.Select(source => patterns[source, index])],
                    [.. removed.Select(source => sources[source])],
                    new double[values.Length]
                );
                SignalRows.Minus(values, unwanted).CopyTo(values, 0);
            }

            return SignalRows.ToBlock(block.TimesSeconds, channels);
        }
    }
}
