using NirsLab.Analysis;
using NirsLab.Devices;
using NirsLab.Devices.Simulator;
using NirsLab.Signal;

namespace NirsLab.Tests.Analysis;

/// <summary>The slope detector behind the live pipeline, on the simulated subject.</summary>
public sealed class SlopeDetectorAccuracyTests(ITestOutputHelper output)
{
    private const int RateHz = 10;
    private const double TaskSeconds = 10, ScoredSeconds = 8;

    private static readonly DeviceInfo Info = new SimulatorDevice(new(RateHz)).Info;
    private static readonly SlopeDetector Detector = new();

    [Fact]
    public void Tells_a_moving_hand_from_rest()
    {
        var (hits, falseAlarms, auc) = Measure(obeysCues: true);

        Assert.True(auc > 0.85);
        Assert.True(hits - falseAlarms > 0.5);
    }

    [Fact]
    public void Is_at_chance_when_the_subject_ignores_the_cues() => Assert.InRange(Measure(obeysCues: false).Auc, 0.44, 0.56);

    private (double Hits, double FalseAlarms, double Auc) Measure(bool obeysCues)
    {
        var trials = Enumerable.Range(101, 50).SelectMany(seed => PeakScores(seed, obeysCues)).ToList();
        var hits = trials.Count(trial => trial.During > Detector.ThresholdSd);
        var falseAlarms = trials.Count(trial => trial.Before > Detector.ThresholdSd);
        var auc = trials.Average(trial => trials.Average(other => trial.During > other.Before ? 1.0 : 0));
        output.WriteLine($"{hits} hits and {falseAlarms} false alarms in {trials.Count} trials; AUC {auc:0.00}.");
        return (hits / (double)trials.Count, falseAlarms / (double)trials.Count, auc);
    }

    private static IEnumerable<(double During, double Before)> PeakScores(int seed, bool obeysCues)
    {
        var random = new Random(seed);
        List<double> onsets = [Detector.CalibrationSeconds];
        while (onsets.Count < 9)
        {
            onsets.Add(onsets[^1] + TaskSeconds + 14 + (4 * random.NextDouble()));
        }

        var hands = onsets.ConvertAll(_ => new SubjectTask(random.Next(2) == 0 ? Activity.LeftHand : Activity.RightHand));
        SubjectTask? TaskAt(double time) => hands.Where((_, trial) => obeysCues && time - onsets[trial] is >= 0 and < TaskSeconds).FirstOrDefault();
        var light = new RecordedStream(Info.Streams[0], new SimulatedSubject(Cap.Standard, RateHz, seed, TaskAt).SampleUntil(onsets[^1] + TaskSeconds));
        var live = Pipeline.Live(light.Info).Apply(light, Info.Montage);
        var decisions = Detector.Start(live.Info, Info.Montage).Process(live.Samples);

        double Peak(double fromSeconds) => decisions.Where(decision => decision.TimeSeconds - fromSeconds is >= 0 and < ScoredSeconds).Max(decision => decision.Score);

        // The rest before the first cue is the calibration, which has no decisions.
        return onsets.Skip(1).Select(onset => (Peak(onset + 1), Peak(onset - ScoredSeconds)));
    }
}
