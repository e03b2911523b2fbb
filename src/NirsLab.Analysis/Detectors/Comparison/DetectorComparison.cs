using NirsLab.Analysis.Detectors.Phases;
using NirsLab.Signal;
using NirsLab.Signal.Quality;

namespace NirsLab.Analysis.Detectors.Comparison;

/// <summary>Every training-free detector on one recording, scored on the same windows, behind the live pipeline and masks.</summary>
/// <param name="Notices">What could not be done, and why.</param>
public sealed record DetectorComparison(
    WindowPlan Plan,
    Pipeline Pipeline,
    IReadOnlyList<DetectorScores> Detectors,
    VectorPhaseAnalysis Phases,
    IReadOnlyList<string> Notices
)
{
    /// <param name="trials">Those of the recording's markers that may be scored; null for all.</param>
    /// <param name="masks">Those of its live session; null to judge its quality now, by the same rule.</param>
    internal static DetectorComparison Of(
        Recording recording,
        DetectorSettings settings,
        IReadOnlyList<Marker>? trials = null,
        IReadOnlyList<MaskChange>? masks = null,
        CancellationToken cancellation = default
    )
    {
        settings.Check();
        if (!recording.Main.Info.IsOptical || recording.Main.TimesSeconds.Length == 0)
        {
            throw new InputException("These detectors work on hemoglobin, and this session has no fNIRS signal.");
        }

        RecordedStream Masked(RecordedStream stream) => Masks.Apply(stream, masks ?? Masks.Judge(stream));
        var pipeline = Pipeline.Live(recording.Main.Info);
        var hemoglobin = Processed(Masked(recording.Main), pipeline, recording.Montage, cancellation);
        var plan = WindowPlan.Of(
            hemoglobin.TimesSeconds[0],
            hemoglobin.EndSeconds,
            recording.Markers,
            trials ?? recording.Markers,
            settings
        );
        var detectors = Score(hemoglobin, recording.Montage, plan, settings, cancellation);

        List<string> notices = [.. plan.Notices];
        var unscored = plan.Windows.Count - detectors.Max(detector => detector.Tasks.Count + detector.Rests.Count);
        if (unscored > 0)
        {
            notices.Add(
                $"{(unscored == plan.Windows.Count ? "No window can be scored" : $"{unscored} of {plan.Windows.Count} windows cannot be scored")}: every long pair was masked as bad, flat or missing. The review page lists the channels with trouble."
            );
        }
        else if (
            plan is { Calibration: not null, Windows.Count: > 0 }
            && detectors.Any(detector => detector.Tasks.Count + detector.Rests.Count == 0)
        )
        {
            notices.Add(
                "Every long pair was masked, flat or missing for most of the opening rest, so nothing could be calibrated on it."
            );
        }

        EegBursts? bursts = null;
        try
        {
            var eeg = recording.Streams.FirstOrDefault(stream => stream.Info.Kind == StreamKind.Eeg)
                ?? throw new InputException("This session has no EEG.");
            bursts = EegBursts.Of(Masked(eeg), recording.Montage, plan.Windows, cancellation);
        }
        catch (InputException obstacle)
        {
            notices.Add($"The dual-circle and EEG-timed forms are left out. {obstacle.Message}");
        }

        return new DetectorComparison(
            plan,
            pipeline,
            detectors,
            new VectorPhaseAnalysis(hemoglobin, recording.Montage, plan, settings.Radius, bursts, cancellation),
            notices
        );
    }

    private static RecordedStream Processed(
        RecordedStream stream,
        Pipeline pipeline,
        Montage montage,
        CancellationToken cancellation
    )
    {
        var run = pipeline.Start(stream.Info, montage);
        var blocks = new List<SampleBlock>();
        foreach (var block in stream.Blocks())
        {
            cancellation.ThrowIfCancellationRequested();
            var output = run.Process(block);
            blocks.Add(output.Slice(0, output.SampleCount));
        }

        return new RecordedStream(run.Output, SampleBlock.Concat(blocks, run.Output.Channels.Count));
    }

    private static DetectorScores[] Score(
        RecordedStream hemoglobin,
        Montage montage,
        WindowPlan plan,
        DetectorSettings settings,
        CancellationToken cancellation
    )
    {
        var times = hemoglobin.TimesSeconds;
        var rateHz = hemoglobin.Info.RateHz;
        var oxygenation = new Oxygenation(hemoglobin, montage, plan.Calibration);
        var levels = oxygenation.Scores();
        cancellation.ThrowIfCancellationRequested();

        var slope = plan.Calibration is { } rest
            ? new SlopeDetector(CalibrationSeconds: rest.To - times[0])
                .Start(hemoglobin.Info, montage)
                .Process(hemoglobin.Samples)
            : [];
        var slopeTimes = slope.Select(decision => decision.TimeSeconds).ToArray();
        var slopes = slope.Select(decision => decision.Score).ToArray();
        cancellation.ThrowIfCancellationRequested();

        var gamma = new GammaCorrelation(oxygenation, plan.TaskSeconds, settings.WindowSeconds);
        return
        [
            DetectorScores.Of("Threshold", "SD", settings.ThresholdSd, plan.Windows, window =>
                window.Peak(times, levels, rateHz)
            ),
            DetectorScores.Of("Slope", "SD", settings.ThresholdSd, plan.Windows, window =>
                window.Peak(slopeTimes, slopes, rateHz)
            ),
            DetectorScores.Of(
                "Gamma correlation",
                "r",
                gamma.HighestAtRest(plan.Calibration),
                plan.Windows,
                gamma.Score
            ),
        ];
    }
}
