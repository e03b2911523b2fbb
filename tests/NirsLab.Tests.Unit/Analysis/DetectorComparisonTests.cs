using MathNet.Numerics;
using NirsLab.Analysis.Detectors.Comparison;
using NirsLab.Analysis.Detectors.Phases;
using NirsLab.Signal.Quality;

namespace NirsLab.Tests.Unit.Analysis;

/// <summary>Checks how the training-free detectors are scored on task and rest windows.</summary>
public sealed class DetectorComparisonTests
{
    private static readonly Marker[] Taps = [new(40, 10, "tap"), new(140, 10, "tap"), new(240, 10, "tap")];

    [Fact]
    public void Rest_windows_are_as_long_as_task_windows_and_clear_of_tasks_and_calibration()
    {
        Marker[] markers =
        [
            new(20, 10, "a"),
            new(35, 0, "a"),
            new(50, 10, "cut short"),
            new(65, 5, "a"),
            new(70, 20, "rest"),
            new(90, 5, "b"),
            new(115, 5, "b"),
        ];

        var plan = WindowPlan.Of(0, 120, markers, [.. markers.Where(marker => marker.Label != "cut short")], new());

        Assert.Equal((8, 20), plan.Calibration);
        Assert.Equal(
            [20, 35, 65, 90],
            plan.Windows.Where(window => window.IsTask).Select(window => window.StartSeconds)
        );
        Assert.Equal([81, 106], plan.Windows.Where(window => !window.IsTask).Select(window => window.StartSeconds));
        Assert.All(plan.Windows, window => Assert.Equal(9, window.EndSeconds - window.StartSeconds));
        Assert.Contains("1 of 5", Assert.Single(plan.Notices), StringComparison.Ordinal);
    }

    [Fact]
    public void The_p_value_is_Fishers_and_a_perfect_area_still_has_an_interval()
    {
        Assert.Equal(17.0 / 70, new Detections(3, 4, 1, 4).PValue, 10);
        Assert.InRange(new DetectorScores("", "", 0, [3, 4], [1, 2]).AreaInterval()!.Value.Low, 0.2, 0.5);
    }

    [Fact]
    public void A_gamma_response_on_a_known_wave_gives_the_closed_forms()
    {
        var comparison = DetectorComparison.Of(Ideal(Taps), new(ThresholdSd: 4), masks: []);
        var widest = DetectorComparison
            .Of(Ideal(Taps), new(Radius: RestRadius.Maximum), masks: [])
            .Phases.Mean.Trials[0]
            .RestRadius;

        Assert.All(comparison.Detectors, detector =>
            Assert.Equal((3, 1.0), (detector.At(detector.Threshold).Hits, detector.Roc!.Area))
        );
        Assert.All(comparison.Detectors[2].Tasks, correlation => Assert.InRange(correlation, 0.999, 1));
        Assert.All(comparison.Phases.Mean.Trials.Where(trial => trial.Window.IsTask), trial =>
            Assert.Equal(8, trial.Farthest!.Value.Vector.Phase)
        );
        Assert.Equal(0.01 * 2 / Math.PI, comparison.Phases.Mean.Trials[0].RestRadius, 0.001);
        Assert.Equal(0.01, widest, 0.002);
    }

    [Fact]
    public void Without_markers_or_EEG_it_counts_false_alarms_and_says_why_no_more()
    {
        var comparison = DetectorComparison.Of(Ideal([]), new(), masks: []);

        Assert.All(comparison.Detectors, detector =>
            Assert.Equal((0, 31, null), (detector.Tasks.Count, detector.Rests.Count, detector.Roc))
        );
        Assert.Equal(31, comparison.Phases.Mean.Count(PhaseForm.RestCircle).Rests);
        AssertNotice(comparison, "No marker");
        AssertNotice(comparison, "no EEG");
    }

    [Fact]
    public void A_short_opening_rest_leaves_the_gamma_curve()
    {
        var comparison = DetectorComparison.Of(Ideal([new(4, 10, "tap"), .. Taps]), new(), masks: []);

        Assert.Equal([false, false, true], comparison.Detectors.Select(detector => detector.Roc is not null));
        Assert.Equal(new Detections(0, 0, 0, 0), comparison.Phases.Mean.Count(PhaseForm.RestCircle));
        AssertNotice(comparison, "lasts 4 s");
    }

    [Theory]
    [InlineData(0, 0, "No window can be scored")]
    [InlineData(145, 1, "3 of 6 windows")]
    public void Masked_windows_are_left_out_and_not_counted_as_silent(double fromSeconds, int tasks, string notice)
    {
        var comparison = DetectorComparison.Of(Ideal(Taps), new(), masks: [new MaskChange(fromSeconds, "S1_D1", true)]);

        Assert.All(comparison.Detectors, detector => Assert.Equal(tasks, detector.Tasks.Count));
        Assert.Equal(tasks, comparison.Phases.Mean.Count(PhaseForm.RestCircle).Tasks);
        AssertNotice(comparison, notice);
    }

    [Fact]
    public void Bad_settings_and_cancelling_stop_it()
    {
        Assert.Contains(
            "4 to 60 s",
            Assert.Throws<InputException>(() => DetectorComparison.Of(Ideal(Taps), new(double.NaN))).Message,
            StringComparison.Ordinal
        );
        Assert.Throws<OperationCanceledException>(() =>
            DetectorComparison.Of(Ideal(Taps), new(), cancellation: new CancellationToken(true))
        );
    }

    private static void AssertNotice(DetectorComparison comparison, string text) =>
        Assert.Contains(comparison.Notices, notice => notice.Contains(text, StringComparison.Ordinal));

    /// <summary>
    /// Returns a recording of one pair, with a 0.1 Hz wave of 0.01 µM in its HbO and a gamma response to each marker.
    /// </summary>
    private static Recording Ideal(Marker[] markers)
    {
        static double Step(double seconds) => seconds <= 0 ? 0 : SpecialFunctions.GammaLowerRegularized(6, seconds);
        double[] times = [.. Enumerable.Range(0, 3000).Select(sample => sample / 10.0)];
        var values = new List<double>();
        foreach (var time in times)
        {
            var response = markers.Sum(marker =>
                Step(time - marker.OnsetSeconds) - Step(time - marker.OnsetSeconds - marker.DurationSeconds)
            );
            values.Add(response + (0.01 * double.SinPi(0.2 * time)));
            values.Add(-0.3 * response);
        }

        var hbo = new Channel(new HemoglobinKey(new(1, 1), Chromophore.Hbo), Units.Micromolar);
        var hbr = new Channel(new HemoglobinKey(new(1, 1), Chromophore.Hbr), Units.Micromolar);
        var info = new StreamInfo("Hb", StreamKind.Hemoglobin, 10, [hbo, hbr]);
        return new Recording(
            [new RecordedStream(info, new SampleBlock(times, [.. values], 2))],
            Montage.Empty,
            markers
        );
    }
}
