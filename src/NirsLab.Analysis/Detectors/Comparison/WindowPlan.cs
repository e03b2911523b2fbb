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
    private const double MinCalibrationSeconds = 10;
    private const double MaxCalibrationSeconds = 120;

    // Markers without a length still stand for a short task.
    private const double MinTaskSeconds = 5;

    private const double ToleranceSeconds = 1e-9;

    private static readonly double UsualCalibrationSeconds = new SlopeDetector().CalibrationSeconds;

    /// <param name="markers">
    /// Every marker, including those that are not scored. A cue that was cut short is not a trial, but its time must
    /// not count as rest.
    /// </param>
    internal static WindowPlan Of(
        double startSeconds,
        double endSeconds,
        IReadOnlyList<Marker> markers,
        IReadOnlyList<Marker> trials,
        DetectorSettings settings
    )
    {
        var windowSeconds = settings.WindowSeconds;
        var tasks = TasksAmong(markers, settings);
        var cues = TasksAmong(trials, settings).DistinctBy(cue => cue.OnsetSeconds).ToList();

        var openingEnd =
            tasks.Count > 0 ? tasks[0].OnsetSeconds : Math.Min(endSeconds, startSeconds + UsualCalibrationSeconds);
        var openingSeconds = Math.Max(0, openingEnd - startSeconds);

        // If the opening rest is long enough, calibration stops early and leaves room for the first rest window.
        var wantedSeconds = Math.Clamp(
            Math.Floor(openingSeconds - windowSeconds),
            UsualCalibrationSeconds,
            MaxCalibrationSeconds
        );
        var calibrationSeconds = Math.Min(openingSeconds, wantedSeconds);
        var calibration = CalibrationOf(startSeconds, calibrationSeconds);

        var firstSeconds = calibration?.To ?? startSeconds + SlopeDetectorRun.SettledSeconds(UsualCalibrationSeconds);
        var candidates =
            cues.Count > 0
                ? WindowsAround(cues, windowSeconds)
                : RestWindowsBetween(firstSeconds, endSeconds, windowSeconds);
        var windows = candidates
            .Where(window => window.StartSeconds >= firstSeconds - ToleranceSeconds && window.EndSeconds <= endSeconds)
            .Where(window => window.IsTask || !tasks.Any(task => Overlaps(task, window)))
            .ToList();

        var notices = CalibrationNotices(openingSeconds, calibrationSeconds)
            .Concat(WindowNotices(windows, cues.Count, windowSeconds));
        var taskSeconds = cues.Count == 0 ? windowSeconds : FiniteMedian.Of([.. cues.Select(LengthOf)]);
        return new WindowPlan(calibration, windows, taskSeconds, [.. notices]);
    }

    private static List<Marker> TasksAmong(IEnumerable<Marker> markers, DetectorSettings settings) =>
        [
            .. markers
                .Where(marker => !settings.RestLabels.Contains(marker.Label))
                .OrderBy(marker => marker.OnsetSeconds),
        ];

    private static (double From, double To)? CalibrationOf(double startSeconds, double seconds)
    {
        if (seconds < MinCalibrationSeconds)
        {
            return null;
        }

        return (startSeconds + SlopeDetectorRun.SettledSeconds(seconds), startSeconds + seconds);
    }

    /// <summary>Returns a rest window before each cue, and a task window after it.</summary>
    private static IEnumerable<ScoredWindow> WindowsAround(List<Marker> cues, double windowSeconds)
    {
        foreach (var (index, cue) in cues.Index())
        {
            yield return new ScoredWindow(index + 1, Label: null, cue.OnsetSeconds - windowSeconds, cue.OnsetSeconds);
            yield return new ScoredWindow(index + 1, cue.Label, cue.OnsetSeconds, cue.OnsetSeconds + windowSeconds);
        }
    }

    private static IEnumerable<ScoredWindow> RestWindowsBetween(
        double fromSeconds,
        double toSeconds,
        double windowSeconds
    )
    {
        var count = (int)Math.Max(0, (toSeconds - fromSeconds) / windowSeconds);
        for (var index = 0; index < count; index++)
        {
            var start = fromSeconds + (index * windowSeconds);
            var end = fromSeconds + ((index + 1) * windowSeconds);
            yield return new ScoredWindow(Trial: 0, Label: null, start, end);
        }
    }

    private static IEnumerable<string> CalibrationNotices(double openingSeconds, double calibrationSeconds)
    {
        if (calibrationSeconds < MinCalibrationSeconds)
        {
            yield return $"The opening rest lasts {openingSeconds:0.#} s, "
                + $"and calibration needs {MinCalibrationSeconds} s. "
                + "Whatever needs no calibration is shown. "
                + $"Start the protocol with {UsualCalibrationSeconds} s of rest or more.";
        }
        else if (calibrationSeconds < UsualCalibrationSeconds - 1)
        {
            yield return $"The opening rest lasts only {openingSeconds:0.#} s, so the thresholds are rough. "
                + $"{UsualCalibrationSeconds} s or more is better.";
        }
    }

    private static IEnumerable<string> WindowNotices(List<ScoredWindow> windows, int cueCount, double windowSeconds)
    {
        if (cueCount == 0)
        {
            yield return "No marker stands for a task, so there are no hits and no ROC. "
                + $"The first {UsualCalibrationSeconds} s are taken as the opening rest, and all that follows as rest. "
                + "Import events on the review page to score trials.";
        }

        var leftOut = cueCount - windows.Count(window => window.IsTask);
        if (leftOut > 0)
        {
            yield return "Trials left out because their window does not fit in the settled recording: "
                + $"{leftOut} of {cueCount}.";
        }

        if (cueCount > 0 && windows.All(window => window.IsTask))
        {
            yield return $"No cue has {windowSeconds} s of rest before it, outside the calibration, "
                + "so false alarms cannot be counted and hits alone mean nothing. "
                + "Choose a shorter window, or untick markers that are no task.";
        }
    }

    private static bool Overlaps(Marker task, ScoredWindow window) =>
        task.OnsetSeconds < window.EndSeconds && task.OnsetSeconds + LengthOf(task) > window.StartSeconds;

    private static double LengthOf(Marker task) => Math.Max(MinTaskSeconds, task.DurationSeconds);
}
