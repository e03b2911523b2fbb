using MathNet.Numerics.Distributions;

namespace NirsLab.Analysis.Feedback;

/// <summary>The four circles as an awareness monitor, against its limits.</summary>
/// <param name="DetectionSeconds">For each finished task, from its cue to the alarm; null where none came.</param>
/// <param name="PositiveAtRest">The share of positive decisions; NaN with none. Likewise in tasks.</param>
public sealed record AwarenessReport(
    int FalseAlarms,
    double RestSeconds,
    IReadOnlyList<double?> DetectionSeconds,
    double PositiveAtRest,
    double PositiveInTasks,
    double DecisionSeconds
)
{
    internal const double MostFalseAlarmsPerHour = 0.5;
    internal const double LongestDetectionSeconds = 150;
    internal const string Disclaimer = "For research only: it is no medical device.";

    /// <summary>After a task, its response and the decoder's window take this long to pass.</summary>
    internal const double SettlingSeconds = 15;

    public double? LatestAlarmSeconds { get; private init; }

    public double FalseAlarmsPerHour => FalseAlarms * 3600 / RestSeconds;

    /// <summary>The one-sided 95% Poisson bound. With no alarm at all it takes six hours of rest to get under the limit.</summary>
    public double MostLikelyFalseAlarmsPerHour =>
        ChiSquared.InvCDF(2 * (FalseAlarms + 1), 0.95) / 2 * 3600 / RestSeconds;

    /// <summary>Counting a missed task as endless.</summary>
    public double MedianDetectionSeconds =>
        DetectionSeconds.Count == 0
            ? double.NaN
            : DetectionSeconds
                .Select(seconds => seconds ?? double.PositiveInfinity)
                .Order()
                .ElementAt(DetectionSeconds.Count / 2);

    internal static AwarenessReport Of(
        IReadOnlyList<FeedbackSample> samples,
        IReadOnlyList<Marker> tasks,
        double decisionSeconds
    )
    {
        static bool IsDuring(Marker task, double seconds, double after) =>
            seconds >= task.OnsetSeconds && seconds <= task.OnsetSeconds + task.DurationSeconds + after;
        static bool IsAlarm(FeedbackSample decision) => decision.True is [Circles.Count];
        static double Share(IEnumerable<FeedbackSample> decisions) =>
            decisions.Select(decision => decision.IsPositive == true ? 1.0 : 0).DefaultIfEmpty(double.NaN).Average();
        var decisions = samples.Where(sample => sample.IsPositive is not null).ToList();
        var rest = decisions.FindAll(decision => !tasks.Any(task => IsDuring(task, decision.Seconds, SettlingSeconds)));
        var alarms = decisions.FindAll(IsAlarm);
        var detections = tasks
            .Select(task =>
                (
                    Task: task,
                    Seconds: alarms.Find(alarm => IsDuring(task, alarm.Seconds, SettlingSeconds))?.Seconds
                        - task.OnsetSeconds
                )
            )
            .Where(found =>
                found.Seconds is not null
                || (samples.Count > 0 && found.Task.OnsetSeconds + found.Task.DurationSeconds <= samples[^1].Seconds)
            );
        return new AwarenessReport(
            rest.Count(IsAlarm),
            rest.Count * decisionSeconds,
            [.. detections.Select(found => found.Seconds)],
            Share(rest),
            Share(decisions.Where(decision => tasks.Any(task => IsDuring(task, decision.Seconds, 0)))),
            decisionSeconds
        )
        {
            LatestAlarmSeconds = alarms.LastOrDefault()?.Seconds,
        };
    }

    /// <summary>The mean time to four in a row, were the decisions independent.</summary>
    internal double ExpectedSeconds(double positiveShare) =>
        DecisionSeconds * Enumerable.Range(1, Circles.Count).Sum(run => Math.Pow(positiveShare, -run));

    internal string FalseAlarmVerdict() =>
        RestSeconds == 0
            ? "No rest has been judged, so false alarms cannot be counted."
            : $"{FalseAlarms} false alarm{(FalseAlarms == 1 ? "" : "s")} in {RestSeconds / 60:0.0} min of rest: {FalseAlarmsPerHour:0.0} an hour, where the limit is {MostFalseAlarmsPerHour}. "
                + (
                    FalseAlarmsPerHour > MostFalseAlarmsPerHour ? "That is over the limit."
                    : MostLikelyFalseAlarmsPerHour <= MostFalseAlarmsPerHour ? "That is within the limit."
                    : $"That is too little rest to tell: the true rate may be up to {MostLikelyFalseAlarmsPerHour:0.0} an hour."
                );

    internal string DetectionVerdict() =>
        DetectionSeconds.Count == 0
            ? "No task has ended, so there is no time to detection."
            : $"Detected in {DetectionSeconds.Count(seconds => seconds is not null)} of {DetectionSeconds.Count} tasks"
                + (
                    double.IsFinite(MedianDetectionSeconds)
                        ? $", after a median of {MedianDetectionSeconds:0} s, where the limit is {LongestDetectionSeconds} s. That is {(MedianDetectionSeconds <= LongestDetectionSeconds ? "within" : "over")} the limit."
                        : $", so detection within {LongestDetectionSeconds} s is not shown."
                );
}
