using NirsLab.Protocols.Design;
using NirsLab.Signal;
using NirsLab.Signal.Filters;
using NirsLab.Signal.Optics;
using NirsLab.Tests.Support.Samples;
using static NirsLab.Tests.Support.Samples.Synthetic;

namespace NirsLab.Tests.Unit.Signal;

/// <summary>Checks how pipelines are stored, described, run and cancelled.</summary>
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
        var live = Intensity.Samples.InPieces([1, 0, 7, 100], run.Process, outputChannels: 2);

        var offline = StoredJson.Read<Pipeline>(StoredJson.Write(pipeline)).Apply(Intensity, PairsApart(30));

        Assert.Equal(StreamKind.Hemoglobin, run.Output.Kind);
        Assert.Equal(offline.Samples.Values, live.Values);
    }

    [Fact]
    public void The_stored_form_uses_the_keys_of_the_command_line() =>
        Assert.Equal(
            """{"stages":[{"step":"od","reference":"running","seconds":10},"""
                + """{"step":"hb","ppf":6,"factors":"","model":"fixed"},"""
                + """{"step":"bandpass","low":0.01,"high":0.2,"order":3,"phase":"causal","padding":"odd"}]}""",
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
            "modified Beer-Lambert law with a pathlength factor of 5.5; zero-phase "
                + "Butterworth band-pass of order 4, 0.02–0.5 Hz",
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
        var spiked = Array.ConvertAll(wave, value => 7 + value);
        spiked[0] += 40;
        spiked[^1] -= 25;
        var impulse = new double[20_001];
        impulse[10_000] = 1;
        var fromMiddle = Reviewed(impulse)[10_000..];

        var expected = wave.Select(
            (value, sample) => value + (40 * Spread(sample)) - (25 * Spread(count - 1 - sample))
        );

        Assert.Equal(expected, Reviewed(spiked), (left, right) => Math.Abs(left - right) < 0.01);

        // Two mirrors repeat an outlier, which shows in a short recording.
        double Spread(int distance) =>
            Enumerable.Range(-2, 5).Sum(image => fromMiddle[Math.Abs(distance + (2 * image * (count - 1)))]);

        double[] Reviewed(double[] values)
        {
            var key = kind == StreamKind.Eeg ? new LabelKey("Cz") : Hbo(1);
            var input = StreamOf(kind, rateHz, (key, values));
            return PipelineDesign.Review.For(kind).Apply(input, Montage.Empty).Samples.Values;
        }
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
    public void A_fault_in_a_stage_is_told_from_a_refusal_of_the_input_even_when_it_is_wrapped()
    {
        var fault = FailureOf(() => throw new InvalidOperationException("Out of order."));
        var refusal = FailureOf(() => throw new InputException("Scripted: too short."));
        var refusalOnThreads = FailureOf(() => Parallel.For(0, 2, _ => throw new InputException("Too short.")));

        Assert.True(fault.IsFault);
        Assert.Same(fault, StageException.FindFault(new InputException("In run 1.", fault)));
        Assert.Equal("Scripted: too short.", refusal.Message);
        Assert.Null(StageException.FindFault(refusal));
        Assert.Null(StageException.FindFault(refusalOnThreads));
    }

    [Fact]
    public void A_stage_that_stops_although_nobody_cancelled_has_failed() =>
        Assert.True(FailureOf(() => throw new OperationCanceledException()).IsFault);

    [Fact]
    public void Cancelling_during_one_stage_keeps_the_next_from_running()
    {
        using var cancellation = new CancellationTokenSource();
        var hasSecondRun = false;
        var pipeline = new Pipeline([
            new Scripted { Work = cancellation.Cancel },
            new Scripted { Work = () => hasSecondRun = true },
        ]);
        var context = new StageContext(Montage.Empty) { Cancellation = cancellation.Token };

        Assert.Throws<OperationCanceledException>(() => pipeline.Apply(Intensity, context));
        Assert.False(hasSecondRun);
    }

    [Fact]
    public void A_cancellation_on_a_stages_threads_is_not_reported_as_a_failure()
    {
        using var cancellation = new CancellationTokenSource();
        var context = new StageContext(Montage.Empty) { Cancellation = cancellation.Token };
        var stage = new Scripted { Work = () => Parallel.For(0, 2, _ => CancelAndStop()) };

        Assert.Throws<OperationCanceledException>(() => new Pipeline([stage]).Apply(Intensity, context));

        void CancelAndStop()
        {
            cancellation.Cancel();
            cancellation.Token.ThrowIfCancellationRequested();
        }
    }

    [Fact]
    public void A_stage_from_elsewhere_counts_by_the_role_that_it_declares()
    {
        var pipeline = new Pipeline([new Faulty(), new Scripted()]);

        Assert.Equal([StageRole.Other, StageRole.Motion], pipeline.Stages.Select(stage => stage.Role));
        Assert.True(pipeline.Has(StageRole.Motion));
        Assert.False(pipeline.Has(StageRole.Filter));
        Assert.Equal([new Faulty()], pipeline.Without(StageRole.Motion).Stages);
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

    private static StageException FailureOf(Action work) =>
        Assert.Throws<StageException>(() => Intensity.Through(new Scripted { Work = work }));

    /// <summary>Does some work on each block, and passes the block on.</summary>
    [Step("scripted", "Scripted", "Does what a test tells it to.", Role = StageRole.Motion)]
    private sealed record Scripted : Stage
    {
        public Action? Work { get; init; }
        public override IReadOnlyList<StreamKind> Takes => AnyKind;

        public override bool IsCausal => true;

        public override string Describe() => "a scripted stage";

        protected override StageRun Begin(StreamInfo input, StageContext context) => new Run(input, Work);

        private sealed class Run(StreamInfo input, Action? work) : StageRun
        {
            public override StreamInfo Output => input;

            public override SampleBlock Process(SampleBlock block)
            {
                work?.Invoke();
                return block;
            }
        }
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
