using NirsLab.Analysis.Decoding;
using NirsLab.Analysis.Decoding.Validation;
using NirsLab.Analysis.Decoding.Windows;
using NirsLab.Formats;
using NirsLab.Tests.Support.Samples;

namespace NirsLab.Tests.Integration.Analysis;

public sealed class RealDecodingTests(ITestOutputHelper output)
{
    private const int Draws = 200;

    [Fact]
    public async Task Leaving_one_run_out_three_people_average_at_least_073()
    {
        double[] accuracies =
        [
            await DecodeAsync("1,rest", "tapping/subject-1/run-1.nirs", "tapping/subject-1/run-2.nirs"),
            await DecodeAsync("1,rest", "tapping/subject-2/run-1.nirs", "tapping/subject-2/run-2.nirs"),
            await DecodeAsync("1+2,rest", "blocks/run-1.nirs", "blocks/run-2.nirs", "blocks/run-3.nirs"),
        ];

        Assert.InRange(accuracies.Average(), 0.73, 1);
    }

    [Fact]
    public async Task Fists_are_told_from_feet_in_real_EEG() =>
        Assert.InRange(
            await DecodeAsync("T1,T2", "motor-eeg/S001R05.edf", "motor-eeg/S001R09.edf", "motor-eeg/S001R13.edf"),
            0.95,
            1
        );

    [Theory]
    [InlineData("a,b")]
    [InlineData("a,rest")]
    public void Random_cues_on_a_real_signal_score_at_chance_and_about_one_draw_in_twenty_is_significant(string classes)
    {
        var recording = RecordingFiles.Read(Corpus.Recording("snirf/nirsport2-unmarked-13min.snirf"));

        // Every second's windows, once, so that each draw only picks among them.
        var dense = new TrainingRecording(
            "",
            "",
            recording with
            {
                Markers =
                [
                    .. Enumerable
                        .Range(20, (int)recording.Main.EndSeconds - 40)
                        .Select(second => new Marker(second, 5, second % 2 == 0 ? "a" : "b")),
                ],
            }
        );
        var design = Calibrations.Training(classes, dense).Design;
        var windows = TrialSet
            .Of(design with { Classes = [new("a", ["a", "b"]), DecoderClass.Rest] }, [dense], [], _ => { }, default)
            .Trials.ToLookup(trial => trial.Cue);
        var results = Enumerable
            .Range(0, Draws)
            .Select(seed =>
            {
                var random = new Random(seed);
                var labels = Enumerable.Range(0, 20).Select(cue => cue % 2).ToArray();
                random.Shuffle(labels);
                var cue = random.Next(-20, 0);
                var trials = labels
                    .SelectMany(label =>
                        windows[cue += random.Next(25, 42)] is var own && design.RestClass() < 0
                            ? own.Where(trial => trial.Label == 0).Select(trial => trial with { Label = label })
                            : own
                    )
                    .ToList();
                var validation = new CrossValidation(design, [Source.Light], trials, [""]);
                return validation.Test(validation.Scores(validation.Labels), 99, new ParallelOptions());
            })
            .ToList();

        output.WriteLine(
            $"{classes}: mean accuracy {results.Average(result => result.Balanced):0.000}, {results.Count(result => result.PValue < 0.05)} of {Draws} with p < 0.05"
        );
        Assert.InRange(results.Average(result => result.Balanced), 0.47, 0.53);
        Assert.InRange(results.Count(result => result.PValue < 0.05), 2, 18);
    }

    private static async Task<double> DecodeAsync(string classes, params string[] files)
    {
        var result = (
            await Cli.SucceedAsync([
                "decode",
                .. files.Select(Corpus.Recording),
                "--classes",
                classes,
                "--permutations",
                "100",
                "--json",
            ])
        ).Json;
        var accuracy = result.GetProperty("balancedAccuracy").GetDouble();
        Assert.Equal(
            (0.5, $"leave one file out ({files.Length} folds)"),
            (result.GetProperty("chance").GetDouble(), result.GetProperty("scheme").GetString())
        );
        Assert.InRange(
            accuracy,
            result.GetProperty("interval")[0].GetDouble(),
            result.GetProperty("interval")[1].GetDouble()
        );
        Assert.InRange(result.GetProperty("pValue").GetDouble(), 0.009, 0.05);
        Assert.InRange(result.GetProperty("trials").GetInt32(), 45, 58);
        return accuracy;
    }
}
