namespace NirsLab.Analysis.Detectors.Comparison;

/// <summary>Divides a session into its calibration, and the task and rest windows that are scored.</summary>
/// <param name="Calibration">The settled part of the opening rest. Null if that is too short.</param>
/// <param name="TaskSeconds">The median length of a task.</param>
public sealed record WindowPlan(
    (double From, double To)? Calibration,
    IReadOnlyList<ScoredWindow> Windows,
    double TaskSeconds,
    IReadOnlyList<string> Notices
)
{
    private const double ShortestCalibrationSeconds = 10,
        LongestCalibrationSeconds = 120;

    // Markers without a length still stand for a short task.
    private const double ShortestTaskSeconds = 5;

    /// <param name="markers">All of them: a cue that was cut short is no trial, but no rest either.</param>
    internal static WindowPlan Of(
        double startSeconds,
        double endSeconds,
        IReadOnlyList<Marker> markers,
        IReadOnlyList<Marker> trials,
        DetectorSettings settings
    )
    {
        var length = settings.WindowSeconds;
        var usual = new SlopeDetector().CalibrationSeconds;
        List<Marker> Tasks(IEnumerable<Marker> all) =>
            [
                .. all.Where(marker => !settings.RestLabels.Contains(marker.Label))
                    .OrderBy(marker => marker.OnsetSeconds),
            ];
        var busy = Tasks(markers);
        var cues = Tasks(trials).DistinctBy(cue => cue.OnsetSeconds).ToList();

        // A long opening rest leaves its end to be the first trial's rest window.
        var opening = Math.Max(
            0,
            (busy.Count > 0 ? busy[0].OnsetSeconds : Math.Min(endSeconds, startSeconds + usual)) - startSeconds
        );
        var seconds = Math.Min(opening, Math.Clamp(Math.Floor(opening - length), usual, LongestCalibrationSeconds));
        (double From, double To)? calibration =
            seconds < ShortestCalibrationSeconds
                ? null
                : (startSeconds + SlopeDetectorRun.SettledSeconds(seconds), startSeconds + seconds);
        var firstSeconds = calibration?.To ?? startSeconds + SlopeDetectorRun.SettledSeconds(usual);

        var candidates =
            cues.Count > 0
                ? cues.SelectMany(
                    (cue, index) =>
                        new ScoredWindow[]
                        {
                            new(index + 1, null, cue.OnsetSeconds - length, cue.OnsetSeconds),
                            new(index + 1, cue.Label, cue.OnsetSeconds, cue.OnsetSeconds + length),
                        }
                )
                : Enumerable
                    .Range(0, (int)Math.Max(0, (endSeconds - firstSeconds) / length))
                    .Select(index => new ScoredWindow(
                        0,
                        null,
                        firstSeconds + (index * length),
                        firstSeconds + ((index + 1) * length)
                    ));
        bool IsFree(ScoredWindow window) =>
            !busy.Any(task =>
                task.OnsetSeconds < window.EndSeconds && task.OnsetSeconds + LengthOf(task) > window.StartSeconds
            );
        List<ScoredWindow> windows =
        [
            .. candidates.Where(window =>
                window.StartSeconds >= firstSeconds - 1e-9
                && window.EndSeconds <= endSeconds
                && (window.IsTask || IsFree(window))
            ),
        ];

        var tasks = windows.Count(window => window.IsTask);
        var rests = windows.Count(window => !window.IsTask);
        string?[] notices =
        [
            calibration is null
                ? $"The opening rest lasts {opening:0.#} s, and calibration needs {ShortestCalibrationSeconds} s. Whatever needs no calibration is shown. Start the protocol with {usual} s of rest or more."
            : seconds < usual - 1
                ? $"The opening rest lasts only {opening:0.#} s, so the thresholds are rough. {usual} s or more is better."
            : null,
            cues.Count == 0
                ? $"No marker stands for a task, so there are no hits and no ROC. The first {usual} s are taken as the opening rest, and all that follows as rest. Import events on the review page to score trials."
                : null,
            tasks < cues.Count
                ? $"Trials left out because their window does not fit in the settled recording: {cues.Count - tasks} of {cues.Count}."
                : null,
            cues.Count > 0 && rests == 0
                ? $"No cue has {length} s of rest before it, outside the calibration, so false alarms cannot be counted and hits alone mean nothing. Choose a shorter window, or untick markers that are no task."
                : null,
        ];
        return new WindowPlan(
            calibration,
            windows,
            cues.Count == 0 ? length : FiniteMedian.Of([.. cues.Select(LengthOf)]),
            [.. notices.OfType<string>()]
        );
    }

    private static double LengthOf(Marker task) => Math.Max(ShortestTaskSeconds, task.DurationSeconds);
}
