using NirsLab.Analysis.Detectors.Comparison;
using NirsLab.Analysis.Detectors.Phases;
using NirsLab.Devices.Simulator;
using NirsLab.Formats;

namespace NirsLab.Tests.Unit.Analysis;

/// <summary>The training-free detectors with their defaults. The output is the manual's table.</summary>
public sealed class DetectorAccuracyTests(ITestOutputHelper output)
{
    [Fact]
    public async Task They_find_the_simulated_response_where_it_is()
    {
        var sessions = await SimulateAsync(new SubjectTask(Activity.RightHand));

        Assert.All(Report("Simulator", sessions).Areas, area => Assert.True(area > 0.7, $"{area}"));

        // The right hand's cortex is on the left.
        var sides = (
            from session in sessions
            from channel in session.Phases.Pairs
            let x = session.Phases.Layout!.Pairs.Single(placed => placed.Pair == channel.Pair).Position.X
            where Math.Abs(x) > 0.35
            from trial in channel.Trials
            where trial is { Window.IsTask: true, Farthest: not null }
            select (IsLeft: x < 0, trial.Farthest!.Value.Vector, channel.Electrodes)
        ).ToLookup(entry => entry.IsLeft);
        Assert.True(sides[true].Average(entry => entry.Vector.Hbo) > sides[false].Average(entry => entry.Vector.Hbo));
        Assert.Equal(8, sides[true].CountBy(entry => entry.Vector.Phase).MaxBy(count => count.Value).Key);
        Assert.Contains(sides[true], entry => entry.Electrodes == "C3");
        Assert.DoesNotContain(sides[true], entry => entry.Electrodes == "C4");
    }

    [Fact]
    public async Task On_noise_hits_are_as_frequent_as_false_alarms()
    {
        var (areas, counts) = Report("Noise", await SimulateAsync(null));

        Assert.All(areas, area => Assert.InRange(area, 0.4, 0.6));
        Assert.All(counts, count =>
            Assert.InRange(((double)count.Hits / count.Tasks) - ((double)count.FalseAlarms / count.Rests), -0.15, 0.15)
        );
    }

    [Theory]
    [InlineData("tapping", 4, 0.55)]
    [InlineData("blocks", 3, 0.3)]
    public void Real_recordings_are_scored(string folder, int runs, double leastSlopeArea)
    {
        var sessions = Directory
            .GetFiles(Corpus.Recording(folder), "*.nirs", SearchOption.AllDirectories)
            .Order()
            .Select(path => DetectorComparison.Of(RecordingFiles.Read(path), new()))
            .ToList();

        var (areas, counts) = Report(folder, sessions);

        Assert.Equal(runs, sessions.Count);
        Assert.True(areas[1] > leastSlopeArea);
        Assert.All(counts, count => Assert.True(count is { Tasks: >= 20, Rests: >= 20 }, $"{count}"));
    }

    private static async Task<List<DetectorComparison>> SimulateAsync(SubjectTask? task)
    {
        var sessions = new List<DetectorComparison>();
        foreach (var seed in Enumerable.Range(201, 12))
        {
            var random = new Random(seed);
            Marker[] cues =
            [
                .. Enumerable
                    .Range(0, 10)
                    .Select(trial => new Marker(40 + (35 * trial) + (5 * random.NextDouble()), 10, "tap")),
            ];
            sessions.Add(
                DetectorComparison.Of(
                    await SimulatedFile.RecordAsync(new SimulatorSettings { Eeg = true }, 372, seed, cues, _ => task),
                    new()
                )
            );
        }

        return sessions;
    }

    private (List<double> Areas, List<Detections> Counts) Report(string data, List<DetectorComparison> sessions)
    {
        var areas = sessions
            .SelectMany(session => session.Detectors)
            .GroupBy(detector => detector.Name)
            .Select(own => own.Average(detector => detector.Roc?.Area)!.Value)
            .ToList();
        var rows = sessions
            .SelectMany(session =>
                session
                    .Detectors.Where(detector => double.IsFinite(detector.Threshold))
                    .Select(detector => (detector.Name, Count: detector.At(detector.Threshold)))
                    .Concat(
                        Enum.GetValues<PhaseForm>()
                            .Select(form => (Name: $"{form}", Count: session.Phases.Mean.Count(form)))
                    )
            )
            .GroupBy(row => row.Name, row => row.Count)
            .Select(own =>
                (
                    own.Key,
                    Count: new Detections(
                        own.Sum(count => count.Hits),
                        own.Sum(count => count.Tasks),
                        own.Sum(count => count.FalseAlarms),
                        own.Sum(count => count.Rests)
                    )
                )
            )
            .Where(row => row.Count.Tasks > 0)
            .ToList();
        output.WriteLine($"{data}: mean ROC areas {string.Join(", ", areas.Select(area => $"{area:0.00}"))}");
        rows.ForEach(row =>
            output.WriteLine(
                $"{data}, {row.Key}: hits {row.Count.Hits}/{row.Count.Tasks}, false alarms {row.Count.FalseAlarms}/{row.Count.Rests}"
            )
        );
        return (areas, rows.ConvertAll(row => row.Count));
    }
}
