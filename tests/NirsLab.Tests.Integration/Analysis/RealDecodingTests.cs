using NirsLab.Analysis.Decoding;
using NirsLab.Analysis.Decoding.Validation;
using NirsLab.Analysis.Decoding.Windows;
using NirsLab.Analysis.Statistics;
using NirsLab.Formats;
using NirsLab.Tests.Support.Samples;

namespace NirsLab.Tests.Integration.Analysis;

/// <summary>Checks decoding on public fNIRS and EEG recordings.</summary>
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
    public async Task Fists_are_told_from_feet_in_real_EEG()
    {
        var accuracy = await DecodeAsync(
            "T1,T2",
            "motor-eeg/S001R05.edf",
            "motor-eeg/S001R09.edf",
            "motor-eeg/S001R13.edf"
        );

        Assert.InRange(accuracy, 0.95, 1);
    }

    [Theory(Explicit = true)]
    [InlineData("a,b")]
    [InlineData("a,rest")]
    public void Random_cues_on_a_real_signal_score_at_chance_and_about_one_draw_in_twenty_is_significant(string classes)
    {
        var recording = RecordingFiles.Read(Corpus.Recording("snirf/nirsport2-unmarked-13min.snirf"));

        // The windows are computed once for a cue at every second, so that each draw only picks among them.
        var cueSeconds = Enumerable.Range(20, (int)recording.Main.EndSeconds - 40);
        var cues = cueSeconds.Select(second => new Marker(second, 5, second % 2 == 0 ? "a" : "b"));
        var dense = new TrainingRecording("", "", recording with { Markers = [.. cues] });
        var design = Calibrations.Training(classes, dense).Design;
        var cueAgainstRest = design with { Classes = [new("a", ["a", "b"]), DecoderClass.Rest] };
        var windows = TrialSet.Of(cueAgainstRest, [dense], [], _ => { }, default).Trials.ToLookup(trial => trial.Cue);
        var results = new List<Accuracy>();
        for (var seed = 0; seed < Draws; seed++)
        {
            var trials = DrawTrials(windows, hasRest: design.RestClass() >= 0, new Random(seed));
            var validation = new CrossValidation(design, [Modality.Light], trials, [""]);
            results.Add(validation.Test(validation.Scores(validation.Labels), 99, new ParallelOptions()));
        }

        var mean = results.Average(result => result.Balanced);
        var significant = results.Count(result => result.PValue < 0.05);
        output.WriteLine($"{classes}: mean accuracy {mean:0.000}, {significant} of {Draws} with p < 0.05");
        Assert.InRange(mean, 0.47, 0.53);
        Assert.InRange(significant, 2, 18);
    }

    /// <summary>
    /// Draws twenty cues, 25 to 41 s apart. Without a rest class, their task windows get random labels.
    /// </summary>
    private static List<Trial> DrawTrials(ILookup<int, Trial> windowsByCue, bool hasRest, Random random)
    {
        var labels = Enumerable.Range(0, 20).Select(index => index % 2).ToArray();
        random.Shuffle(labels);

        var trials = new List<Trial>();
        var cue = random.Next(-20, 0);
        foreach (var label in labels)
        {
            cue += random.Next(25, 42);
            var windows = windowsByCue[cue];
            if (!hasRest)
            {
                windows = windows.Where(trial => trial.Label == 0).Select(trial => trial with { Label = label });
            }

            trials.AddRange(windows);
        }

        return trials;
    }

    private static async Task<double> DecodeAsync(string classes, params string[] files)
    {
        string[] options = ["--classes", classes, "--permutations", "100", "--json"];
        var decoded = await Cli.SucceedAsync(["decode", .. files.Select(Corpus.Recording), .. options]);
        var result = decoded.Json;
        var accuracy = result.GetProperty("balancedAccuracy").GetDouble();
        Assert.Equal(
            (0.5, $"leave one file out ({files.Length} folds)"),
            (result.GetProperty("chance").GetDouble(), result.GetProperty("scheme").GetString())
        );
        var interval = result.GetProperty("interval");
        Assert.InRange(accuracy, interval[0].GetDouble(), interval[1].GetDouble());
        Assert.InRange(result.GetProperty("pValue").GetDouble(), 0.009, 0.05);
        Assert.InRange(result.GetProperty("trials").GetInt32(), 45, 58);
        return accuracy;
    }
}
