using NirsLab.Analysis.Decoding;
using NirsLab.Analysis.Decoding.Learning;
using NirsLab.Analysis.Decoding.Validation;
using NirsLab.Analysis.Decoding.Windows;
using NirsLab.Devices.Simulator;
using NirsLab.Signal;
using NirsLab.Signal.Quality;
using NirsLab.Tests.Support.Samples;
using NirsLab.Web.Charts.Svg;
using static NirsLab.Tests.Support.Samples.Calibrations;

namespace NirsLab.Tests.Unit.Analysis;

/// <summary>Checks the training and cross-validation of decoders on the simulated subject.</summary>
public sealed class TrainingTests
{
    private static readonly Lazy<Task<TrainingRecording>> Hands = new(() =>
        RecordAsync(new SimulatorSettings(), 1, 15, "left", "right")
    );

    private static readonly Lazy<Task<TrainingRecording>> Hybrid = new(() =>
        RecordAsync(new SimulatorSettings { Eeg = true, Accelerometer = true }, 2, 16, "left", "right")
    );

    [Fact]
    public Task The_default_classifier_tells_two_hands_and_the_rest_apart() => AssertTellsClassesApartAsync(default);

    [Theory(Explicit = true)]
    [MemberData(nameof(ClassifierContractTests.Kinds), MemberType = typeof(ClassifierContractTests))]
    public Task Each_classifier_tells_two_hands_and_the_rest_apart(ClassifierKind kind) =>
        AssertTellsClassesApartAsync(kind);

    [Fact]
    public async Task Information_appears_after_the_cue_over_the_hand_areas_which_the_best_pairs_are_picked_from()
    {
        var training = Training("left,right", await Hands.Value)
            .With(design => design with { Optical = design.Optical! with { BestPairs = 4 } });
        var overTime = training with { OverTime = true };

        var (decoder, validation) = overTime.Run();

        const int FeaturesPerPair = 4;
        var features = (PickedFeatures)decoder.TrainedClassifier.Maps[0];
        var picked = features
            .Indices.Select(index => $"{decoder.Inputs.Pairs[index / FeaturesPerPair]}")
            .Distinct()
            .ToList();
        Assert.Equal(4, picked.Count);
        Assert.Subset(validation.Channels.Take(10).Select(channel => channel.Channel).ToHashSet(), picked.ToHashSet());
        Assert.True(validation.Accuracy.Balanced > 0.75, validation.Verdict());
        Assert.InRange(0.5, validation.OverTime[0].Low, validation.OverTime[0].High);
        Assert.Equal(validation.Accuracy.Balanced, validation.OverTime.Single(point => point.Seconds == 13).Balanced);
        Assert.Empty(validation.Warnings());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_hybrid_reports_each_modality_and_both_controls_alone(bool spatialPatterns)
    {
        var recording = await Hybrid.Value;

        var (_, validation) = Training("left,right", recording)
            .With(design => design with { Eeg = design.Eeg! with { SpatialPatterns = spatialPatterns } })
            .Run();

        Assert.Equal(
            [("fNIRS", false), ("EEG", false), ("Short channels", true), ("Accelerometer axes", true)],
            validation.Parts.Select(part => (part.Name, part.IsControl))
        );
        Assert.True(
            validation.Accuracy.BeatsChance() && validation.Parts[1].Accuracy.Balanced > 0.6,
            $"{validation.Verdict()} {validation.Parts[1]}"
        );
    }

    [Fact]
    public async Task A_head_that_tilts_with_the_task_is_warned_of()
    {
        var hands = await Hands.Value;
        var random = new Random(1);
        var times = hands.Recording.Main.TimesSeconds;
        bool IsTilted(double time) =>
            hands.Recording.Markers.Any(cue => cue.Label == "left" && time - cue.OnsetSeconds is > 0 and < 10);
        var tilt = Array.ConvertAll(times, time => random.NextDouble() + (IsTilted(time) ? 0.3 : 0));
        var accelerometer = new RecordedStream(
            new StreamInfo("Motion", StreamKind.Aux, 10, [new Channel(new LabelKey("accel_x"), "g")]),
            new SampleBlock(times, tilt, 1)
        );

        var withMotion = hands.Recording with { Streams = [hands.Recording.Main, accelerometer] };
        var (_, validation) = Training("left,right", hands with { Recording = withMotion }).Run();

        Assert.Contains("may not be the brain's", Assert.Single(validation.Warnings()), StringComparison.Ordinal);
    }

    [Fact]
    public async Task No_fold_shares_a_cue_or_time_with_its_training_and_nothing_held_out_changes_another_score()
    {
        var hands = await Hands.Value;
        var design = Training("left,right,rest", hands).Design with
        {
            Optical = new OpticalFeatures { Window = new(3, 22), BestPairs = 5 },
        };
        var trials = TrialSet.Of(design, [hands], [], _ => { }, default).Trials;
        var validation = new CrossValidation(design, [Modality.Light], trials, ["one"]);
        Assert.Equal(
            Enumerable.Range(0, trials.Count),
            validation.Folds.Splits.SelectMany(split => split.HeldOut).Order()
        );
        Assert.Contains(validation.Folds.Splits, split => split.Training.Length + split.HeldOut.Length < trials.Count);
        foreach (var split in validation.Folds.Splits)
        {
            foreach (var tested in split.HeldOut.Select(index => trials[index]))
            {
                var learned = split.Training.Select(index => trials[index]);
                Assert.DoesNotContain(learned, trial => trial.Cue == tested.Cue);
                Assert.DoesNotContain(learned, trial =>
                    Math.Max(trial.Span.From, tested.Span.From) < Math.Min(trial.Span.To, tested.Span.To)
                );
            }
        }

        var heldOut = validation.Folds.Splits[0].HeldOut;
        var before = validation.Scores(validation.Labels);
        var labels = validation.Labels.ToArray();
        foreach (var index in heldOut.Skip(1))
        {
            labels[index] = (labels[index] + 1) % 3;
            Array.Fill(trials[index][Modality.Light], 99);
        }

        Assert.Equal(before[heldOut[0]], validation.Scores(labels)[heldOut[0]]);
    }

    [Theory]
    [InlineData("left", "at least two")]
    [InlineData("left,left", "named twice")]
    [InlineData("left,left+right", "'left' is in two classes")]
    [InlineData("left,up", "no marker 'up'. The markers are: left, right")]
    public async Task Classes_that_cannot_be_learned_are_refused(string classes, string reason)
    {
        var training = Training(classes, await Hands.Value);

        await Wait.RefusedAsync(reason, () => Task.FromResult(training.Run()));
    }

    [Fact]
    public async Task Too_few_trials_a_copy_in_another_fold_an_acausal_pipeline_and_dead_channels_are_refused()
    {
        var hands = await Hands.Value;
        TrainingRecording Only(Func<Marker, int, bool> keeps) =>
            hands with
            {
                Recording = hands.Recording with { Markers = [.. hands.Recording.Markers.Where(keeps)] },
            };
        static Task RefusedAsync(string reason, Training training) =>
            Wait.RefusedAsync(reason, () => Task.FromResult(training.Run()));

        await RefusedAsync("each class needs 5", Training("left,right", Only((_, index) => index < 8)));
        await RefusedAsync("the same signal", Training("left,right", hands, hands with { Group = "copy" }));
        var onlyRight = await RecordAsync(new SimulatorSettings(), 5, 6, "right");
        await RefusedAsync(
            "must occur in more than one run",
            Training("left,right", Only((cue, _) => cue.Label == "left"), onlyRight)
        );
        await RefusedAsync(
            "cannot run live",
            Training("left,right", hands).With(design => design with { Pipeline = PipelineDesign.Review })
        );
        await RefusedAsync(
            "overlaps",
            Training("left,rest", hands)
                .With(design => design with { Optical = new OpticalFeatures { RestWindow = new(-5, 5) } })
        );
        var everyPair = hands.Recording.Main.Info.Pairs().Select(pair => new MaskChange(0, $"{pair}", true));
        await RefusedAsync("Too many channels are bad", Training("left,right", hands with { Masks = [.. everyPair] }));
    }

    private static async Task AssertTellsClassesApartAsync(ClassifierKind kind)
    {
        var (_, validation) = Training("left,right,rest", await Hands.Value)
            .With(design => design with { Classifier = kind })
            .Run();

        Assert.True(
            validation.Accuracy is { Trials: 60, Balanced: > 0.6, Chance: 1.0 / 3, PValue: < 0.05 },
            validation.Verdict()
        );
        Assert.Equal([15, 15, 30], validation.Confusion.Select(row => row.Sum()));
    }
}
