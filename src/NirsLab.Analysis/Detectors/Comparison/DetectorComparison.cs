using NirsLab.Analysis.Detectors.Phases;
using NirsLab.Signal;
using NirsLab.Signal.Quality;

namespace NirsLab.Analysis.Detectors.Comparison;

/// <summary>
/// Compares the detectors that need no training, on one recording. All are scored on the same windows, after the masks
/// and the live pipeline have been applied.
/// </summary>
/// <param name="Notices">What could not be done, and why.</param>
public sealed record DetectorComparison(
    WindowPlan Plan,
    Pipeline Pipeline,
    IReadOnlyList<DetectorScores> Detectors,
    VectorPhaseAnalysis Phases,
    IReadOnlyList<string> Notices
)
{
    /// <summary>Runs every detector on a recording.</summary>
    /// <param name="trials">Those of the recording's markers that may be scored; null for all.</param>
    /// <param name="masks">The masks of its live session, or null to judge its quality now, by the same rule.</param>
    public static DetectorComparison Of(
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
        if (UnscoredNotice(plan, detectors) is { } notice)
        {
            notices.Add(notice);
        }

        const string EegFormsLeftOut = "The dual-circle and EEG-timed forms are left out.";
        var eeg = recording.Streams.FirstOrDefault(stream => stream.Info.Kind == StreamKind.Eeg);
        EegBursts? bursts = null;
        if (eeg is null)
        {
            notices.Add($"{EegFormsLeftOut} This session has no EEG.");
        }
        else
        {
            try
            {
                bursts = EegBursts.Of(Masked(eeg), recording.Montage, plan.Windows, cancellation);
            }
            catch (InputException refusal) when (StageException.FindFault(refusal) is null)
            {
                notices.Add($"{EegFormsLeftOut} {refusal.Message}");
            }
        }

        var phases = new VectorPhaseAnalysis(
            hemoglobin,
            recording.Montage,
            plan,
            settings.Radius,
            bursts,
            cancellation
        );
        return new DetectorComparison(plan, pipeline, detectors, phases, notices);
    }

    /// <summary>Returns why some windows have no score, or null if all have one.</summary>
    private static string? UnscoredNotice(WindowPlan plan, DetectorScores[] detectors)
    {
        var scoredCounts = Array.ConvertAll(detectors, detector => detector.Tasks.Count + detector.Rests.Count);
        var unscored = plan.Windows.Count - scoredCounts.Max();
        if (unscored > 0)
        {
            var extent =
                unscored == plan.Windows.Count
                    ? "No window can be scored"
                    : $"{unscored} of {plan.Windows.Count} windows cannot be scored";
            return $"{extent}: every long pair was masked as bad, flat or missing. The "
                + "review page lists the channels with trouble.";
        }

        if (plan.Calibration is not null && plan.Windows.Count > 0 && scoredCounts.Contains(0))
        {
            return "Every long pair was masked, flat or missing for most of the opening "
                + "rest, so nothing could be calibrated on it.";
        }

        return null;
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

        IReadOnlyList<Decision> slope = [];
        if (plan.Calibration is { } rest)
        {
            var detector = new SlopeDetector(CalibrationSeconds: rest.To - times[0]);
            slope = detector.Start(hemoglobin.Info, montage).Process(hemoglobin.Samples);
        }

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
