using NirsLab.Analysis.Detectors.Comparison;
using NirsLab.Analysis.Detectors.Phases;
using NirsLab.Devices.Simulator;
using NirsLab.Formats;

namespace NirsLab.Tests.Unit.Analysis;

/// <summary>Scores the training-free detectors with their defaults. The output is the manual's table.</summary>
public sealed class DetectorAccuracyTests(ITestOutputHelper output)
{
    private const int SessionCount = 12;

    [Fact(Explicit = true)]
    public Task They_find_the_simulated_response_where_it_is() => AssertResponseIsFoundAsync(SessionCount);

    [Fact]
    public Task They_find_the_simulated_response_in_the_first_two_sessions() =>
        AssertResponseIsFoundAsync(sessionCount: 2);

    [Fact(Explicit = true)]
    public async Task On_noise_hits_are_as_frequent_as_false_alarms()
    {
        var (areas, counts) = Report("Noise", await SimulateAsync(task: null, SessionCount));

        Assert.All(areas, area => Assert.InRange(area, 0.4, 0.6));
        foreach (var count in counts)
        {
            var hitRate = (double)count.Hits / count.Tasks;
            var falseAlarmRate = (double)count.FalseAlarms / count.Rests;
            Assert.InRange(hitRate - falseAlarmRate, -0.15, 0.15);
        }
    }

    [Theory]
    [InlineData("tapping", 4, 0.55)]
    [InlineData("blocks", 3, 0.3, Explicit = true)]
    public void Real_recordings_are_scored(string folder, int runs, double minSlopeArea)
    {
        var sessions = Directory
            .GetFiles(Corpus.Recording(folder), "*.nirs", SearchOption.AllDirectories)
            .Order()
            .Select(path => DetectorComparison.Of(RecordingFiles.Read(path), new()))
            .ToList();

        var (areas, counts) = Report(folder, sessions);

        Assert.Equal(runs, sessions.Count);
        Assert.True(areas[1] > minSlopeArea);
        Assert.All(counts, count => Assert.True(count is { Tasks: >= 20, Rests: >= 20 }, $"{count}"));
    }

    private static async Task<List<DetectorComparison>> SimulateAsync(SubjectTask? task, int sessionCount)
    {
        var sessions = new List<DetectorComparison>();
        foreach (var seed in Enumerable.Range(201, sessionCount))
        {
            var random = new Random(seed);
            Marker[] cues =
            [
                .. Enumerable
                    .Range(0, 10)
                    .Select(trial => new Marker(40 + (35 * trial) + (5 * random.NextDouble()), 10, "tap")),
            ];
            var recording = await SimulatedFile.RecordAsync(new SimulatorSettings { Eeg = true }, 372, seed, cues, _ =>
                task
            );
            sessions.Add(DetectorComparison.Of(recording, new DetectorSettings()));
        }

        return sessions;
    }

    /// <summary>
    /// Returns the counts of each detector that has a threshold, and of each form of the phase analysis.
    /// </summary>
    private static IEnumerable<(string Name, Detections Count)> CountsOf(DetectorComparison session)
    {
        foreach (var detector in session.Detectors.Where(detector => double.IsFinite(detector.Threshold)))
        {
            yield return (detector.Name, detector.At(detector.Threshold));
        }

        foreach (var form in Enum.GetValues<PhaseForm>())
        {
            yield return ($"{form}", session.Phases.Mean.Count(form));
        }
    }

    private static Detections Add(Detections first, Detections second) =>
        new(
            first.Hits + second.Hits,
            first.Tasks + second.Tasks,
            first.FalseAlarms + second.FalseAlarms,
            first.Rests + second.Rests
        );

    private async Task AssertResponseIsFoundAsync(int sessionCount)
    {
        var sessions = await SimulateAsync(new SubjectTask(Activity.RightHand), sessionCount);

        Assert.All(Report("Simulator", sessions).Areas, area => Assert.True(area > 0.7, $"{area}"));

        var points = new List<(double X, PhaseVector Vector, string? Electrodes)>();
        foreach (var session in sessions)
        {
            foreach (var channel in session.Phases.Pairs)
            {
                var x = session.Phases.Layout!.Pairs.Single(placed => placed.Pair == channel.Pair).Position.X;
                var trials = channel.Trials.Where(trial => trial.Window.IsTask && trial.Farthest is not null);
                points.AddRange(trials.Select(trial => (x, trial.Farthest!.Value.Vector, channel.Electrodes)));
            }
        }

        // The right hand's cortex is on the left.
        var left = points.FindAll(point => point.X < -0.35);
        var right = points.FindAll(point => point.X > 0.35);
        Assert.True(left.Average(point => point.Vector.Hbo) > right.Average(point => point.Vector.Hbo));
        var commonestPhase = left.CountBy(point => point.Vector.Phase).MaxBy(count => count.Value).Key;
        Assert.Equal(8, commonestPhase);
        Assert.Contains(left, point => point.Electrodes == "C3");
        Assert.DoesNotContain(left, point => point.Electrodes == "C4");
    }

    /// <summary>Prints and returns each detector's mean ROC area and its counts over all sessions.</summary>
    private (List<double> Areas, List<Detections> Counts) Report(string data, List<DetectorComparison> sessions)
    {
        var byName = sessions.SelectMany(session => session.Detectors).GroupBy(detector => detector.Name);
        var areas = byName.Select(scores => scores.Average(detector => detector.Roc?.Area)!.Value).ToList();
        output.WriteLine($"{data}: mean ROC areas {string.Join(", ", areas.Select(area => $"{area:0.00}"))}");

        var totals = new List<Detections>();
        foreach (var counts in sessions.SelectMany(CountsOf).GroupBy(row => row.Name, row => row.Count))
        {
            var total = counts.Aggregate(Add);
            if (total.Tasks > 0)
            {
                totals.Add(total);
                output.WriteLine(
                    $"{data}, {counts.Key}: hits {total.Hits}/{total.Tasks}, false "
                        + $"alarms {total.FalseAlarms}/{total.Rests}"
                );
            }
        }

        return (areas, totals);
    }
}
