using NirsLab.Protocols.Design;
using NirsLab.Signal;
using NirsLab.Signal.Filters;
using NirsLab.Signal.Optics;
using NirsLab.Tests.Support.Samples;
using static NirsLab.Tests.Support.Samples.Synthetic;

namespace NirsLab.Tests.Unit.Signal;

public class PipelineTests
{
    private static readonly RecordedStream Intensity = StreamOf(
        StreamKind.Intensity,
        10,
        (Light(1, 760), Sampled(10, 30, seconds => 2 + Math.Sin(seconds))),
        (Light(1, 850), Sampled(10, 30, seconds => 3 + Math.Cos(seconds / 2)))
    );

    [Fact]
    public void A_stored_live_pipeline_recomputes_to_the_same_bits()
    {
        var pipeline = Pipeline.Live(Intensity.Info);
        var run = pipeline.Start(Intensity.Info, PairsApart(30));
        var live = SampleBlock.Concat(
            [
                .. Intensity
                    .Samples.Split([1, 0, 7, 100])
                    .Select(run.Process)
                    .Select(piece => piece.Slice(0, piece.SampleCount)),
            ],
            2
        );

        var offline = StoredJson.Read<Pipeline>(StoredJson.Write(pipeline)).Apply(Intensity, PairsApart(30));

        Assert.Equal(StreamKind.Hemoglobin, run.Output.Kind);
        Assert.Equal(offline.Samples.Values, live.Values);
    }

    [Fact]
    public void The_stored_form_uses_the_keys_of_the_command_line() =>
        Assert.Equal(
            """{"stages":[{"step":"od","reference":"running","seconds":10},{"step":"hb","ppf":6,"factors":"","model":"fixed"},{"step":"bandpass","low":0.01,"high":0.2,"order":3,"phase":"causal","padding":"odd"}]}""",
            StoredJson.Write(Pipeline.Live(Intensity.Info))
        );

    [Fact]
    public void Settings_that_are_left_out_take_their_defaults() =>
        Assert.Equal(
            new BandPass(0.01, 0.5, 3, FilterPhase.Causal),
            StoredJson.Read<Stage>("""{"high":0.5,"step":"bandpass"}""")
        );

    [Theory]
    [InlineData(StreamKind.Intensity, new[] { "Optical density", "Beer-Lambert", "Band-pass" })]
    [InlineData(StreamKind.OpticalDensity, new[] { "Beer-Lambert", "Band-pass" })]
    [InlineData(StreamKind.Hemoglobin, new[] { "Band-pass" })]
    [InlineData(StreamKind.Aux, new string[0])]
    public void Nothing_is_converted_twice(StreamKind kind, string[] titles)
    {
        Assert.Equal(titles, Pipeline.Live(Intensity.Info with { Kind = kind }).Stages.Select(stage => stage.Title));
        Assert.Equal(titles, Pipeline.Review(Intensity.Info with { Kind = kind }).Stages.Select(stage => stage.Title));
    }

    [Fact]
    public void The_methods_line_comes_from_the_settings() =>
        Assert.Equal(
            "modified Beer-Lambert law with a pathlength factor of 5.5; zero-phase Butterworth band-pass of order 4, 0.02–0.5 Hz",
            new Pipeline([new BeerLambert(5.5), new BandPass(0.02, 0.5, 4, FilterPhase.Zero)]).Describe()
        );

    [Fact]
    public void The_methods_line_names_the_review_pipelines_padding() =>
        Assert.EndsWith(
            "0.01–0.2 Hz, with the recording mirrored at its ends",
            Pipeline.Review(Intensity.Info).Describe()
        );

    // The wave crests at both ends and lies at the band's centre, so it should come out as it went in, less its offset.
    [Theory]
    [InlineData(StreamKind.Hemoglobin, 5, 0.05, 2001)]
    [InlineData(StreamKind.Hemoglobin, 5, 0.05, 301)]
    [InlineData(StreamKind.Eeg, 250, 6.25, 1001)]
    public void In_review_an_outlier_at_an_end_spreads_no_more_than_one_in_the_middle(
        StreamKind kind,
        double rateHz,
        double waveHz,
        int count
    )
    {
        var wave = Sampled(rateHz, count / rateHz, seconds => Math.Cos(Math.Tau * waveHz * seconds));
        var spiked = wave.Select(
                (value, sample) =>
                    7
                    + value
                    + (
                        sample == 0 ? 40
                        : sample == count - 1 ? -25
                        : 0
                    )
            )
            .ToArray();
        var fromMiddle = Reviewed([.. Enumerable.Range(0, 20_001).Select(sample => sample == 10_000 ? 1.0 : 0)])[
            10_000..
        ];

        var expected = wave.Select(
            (value, sample) => value + (40 * Spread(sample)) - (25 * Spread(count - 1 - sample))
        );

        Assert.Equal(expected, Reviewed(spiked), (left, right) => Math.Abs(left - right) < 0.01);

        // Two mirrors repeat an outlier, which shows in a short recording.
        double Spread(int distance) =>
            Enumerable.Range(-2, 5).Sum(image => fromMiddle[Math.Abs(distance + (2 * image * (count - 1)))]);

        double[] Reviewed(double[] values) =>
            PipelineDesign
                .Review.For(kind)
                .Apply(
                    StreamOf(kind, rateHz, (kind == StreamKind.Eeg ? new LabelKey("Cz") : Hbo(1), values)),
                    Montage.Empty
                )
                .Samples.Values;
    }

    [Fact]
    public void A_whole_recording_stage_cannot_run_live() =>
        Assert.Matches(
            "^Optical density: .*cannot run live",
            Assert
                .Throws<InputException>(() => Pipeline.Review(Intensity.Info).Start(Intensity.Info, PairsApart(30)))
                .Message
        );

    [Fact]
    public void A_stage_refuses_the_wrong_kind_of_data()
    {
        Assert.Equal(
            "Beer-Lambert: it takes optical density, but was given light intensity.",
            Assert.Throws<InputException>(() => Intensity.Through(new BeerLambert())).Message
        );
        Assert.Throws<InputException>(() => Intensity.Through(new OpticalDensity()).Through(new OpticalDensity()));
    }

    [Fact]
    public void A_failure_names_its_stage()
    {
        var run = new Pipeline([new BandPass(), new Faulty()]).Start(Intensity.Info, Montage.Empty);

        var failure = Assert.Throws<StageException>(() => run.Process(Intensity.Samples));

        Assert.Equal("The Faulty stage failed: Out of order.", failure.Message);
        Assert.IsType<InvalidOperationException>(failure.InnerException);
    }

    [Fact]
    public void A_block_of_the_wrong_width_is_a_failure()
    {
        var run = Pipeline.Live(Intensity.Info).Start(Intensity.Info, PairsApart(30));

        Assert.Contains(
            "expected 2 channels",
            Assert.Throws<StageException>(() => run.Process(new SampleBlock([0], [1, 2, 3, 4], 4))).Message
        );
    }

    [Step("faulty", "Faulty", "Throws.")]
    private sealed record Faulty : Stage
    {
        public override IReadOnlyList<StreamKind> Takes => AnyKind;

        public override bool IsCausal => true;

        public override string Describe() => "a stage that throws";

        protected override StageRun Begin(StreamInfo input, StageContext context) => new Run(input);

        private sealed class Run(StreamInfo input) : StageRun
        {
            public override StreamInfo Output => input;

            public override SampleBlock Process(SampleBlock block) =>
                throw new InvalidOperationException("Out of order.");
        }
    }
}
