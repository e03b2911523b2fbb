using System.Text.Json.Serialization;
using MathNet.Numerics.Distributions;

namespace NirsLab.Analysis.Feedback;

/// <summary>
/// Checks the four-circle display against an awareness monitor's limits on false alarms and time to detection.
/// </summary>
/// <param name="DetectionSeconds">For each finished task, from its cue to the alarm; null where none came.</param>
/// <param name="PositiveAtRest">The share of decisions at rest that were positive, or NaN with no decision.</param>
/// <param name="PositiveInTasks">The same share during tasks.</param>
public sealed record AwarenessReport(
    int FalseAlarms,
    double RestSeconds,
    IReadOnlyList<double?> DetectionSeconds,
    double PositiveAtRest,
    double PositiveInTasks,
    double DecisionSeconds
)
{
    internal const double MaxFalseAlarmsPerHour = 0.5;
    internal const double MaxDetectionSeconds = 150;
    public const string Disclaimer = "For research only: it is no medical device.";

    /// <summary>After a task, its response and the decoder's window take this long to pass.</summary>
    public const double SettlingSeconds = 15;

    private const double SecondsPerHour = 3600;
    private const double Confidence = 0.95;

    public double? LatestAlarmSeconds { get; private init; }

    public double FalseAlarmsPerHour => FalseAlarms * SecondsPerHour / RestSeconds;

    /// <summary>
    /// The one-sided 95% Poisson bound. With no alarm at all it takes six hours of rest to get under the limit.
    /// </summary>
    [JsonPropertyName("mostLikelyFalseAlarmsPerHour")]
    public double FalseAlarmsPerHourUpperBound =>
        ChiSquared.InvCDF(2 * (FalseAlarms + 1), Confidence) / 2 * SecondsPerHour / RestSeconds;

    /// <summary>The median time to detection, counting a missed task as endless.</summary>
    public double MedianDetectionSeconds
    {
        get
        {
            var ascending = DetectionSeconds.Select(seconds => seconds ?? double.PositiveInfinity).Order().ToList();
            return ascending.Count == 0 ? double.NaN : ascending[ascending.Count / 2];
        }
    }

    public static AwarenessReport Of(
        IReadOnlyList<FeedbackSample> samples,
        IReadOnlyList<Marker> tasks,
        double decisionSeconds
    )
    {
        static bool IsDuring(Marker task, double seconds, double after) =>
            seconds >= task.OnsetSeconds && seconds <= task.OnsetSeconds + task.DurationSeconds + after;
        static bool IsAlarm(FeedbackSample decision) => decision.True is [Circles.Count];
        static double PositiveShare(IEnumerable<FeedbackSample> decisions) =>
            decisions.Select(decision => decision.IsPositive == true ? 1.0 : 0).DefaultIfEmpty(double.NaN).Average();
        var decisions = samples.Where(sample => sample.IsPositive is not null).ToList();
        var rest = decisions.FindAll(decision => !tasks.Any(task => IsDuring(task, decision.Seconds, SettlingSeconds)));
        var alarms = decisions.FindAll(IsAlarm);
        var inTasks = decisions.Where(decision => tasks.Any(task => IsDuring(task, decision.Seconds, after: 0)));

        var detectionSeconds = new List<double?>();
        foreach (var task in tasks)
        {
            var alarm = alarms.Find(alarm => IsDuring(task, alarm.Seconds, SettlingSeconds));
            var hasEnded = samples.Count > 0 && task.OnsetSeconds + task.DurationSeconds <= samples[^1].Seconds;
            if (alarm is not null || hasEnded)
            {
                detectionSeconds.Add(alarm?.Seconds - task.OnsetSeconds);
            }
        }

        return new AwarenessReport(
            FalseAlarms: rest.Count(IsAlarm),
            RestSeconds: rest.Count * decisionSeconds,
            DetectionSeconds: detectionSeconds,
            PositiveAtRest: PositiveShare(rest),
            PositiveInTasks: PositiveShare(inTasks),
            DecisionSeconds: decisionSeconds
        )
        {
            LatestAlarmSeconds = alarms.LastOrDefault()?.Seconds,
        };
    }

    /// <summary>Returns the mean time until four positive decisions in a row, assuming independent decisions.</summary>
    public double ExpectedSeconds(double positiveShare) =>
        DecisionSeconds * Enumerable.Range(1, Circles.Count).Sum(streak => Math.Pow(positiveShare, -streak));

    public string FalseAlarmVerdict()
    {
        if (RestSeconds == 0)
        {
            return "No rest has been judged, so false alarms cannot be counted.";
        }

        var noun = FalseAlarms == 1 ? "false alarm" : "false alarms";
        var figures =
            $"{FalseAlarms} {noun} in {RestSeconds / 60:0.0} min of rest: "
            + $"{FalseAlarmsPerHour:0.0} an hour, where the limit is {MaxFalseAlarmsPerHour}.";
        if (FalseAlarmsPerHour > MaxFalseAlarmsPerHour)
        {
            return $"{figures} That is over the limit.";
        }

        if (FalseAlarmsPerHourUpperBound <= MaxFalseAlarmsPerHour)
        {
            return $"{figures} That is within the limit.";
        }

        return $"{figures} That is too little rest to tell: the true rate may be up to "
            + $"{FalseAlarmsPerHourUpperBound:0.0} an hour.";
    }

    public string DetectionVerdict()
    {
        if (DetectionSeconds.Count == 0)
        {
            return "No task has ended, so there is no time to detection.";
        }

        var detected = DetectionSeconds.Count(seconds => seconds is not null);
        var figures = $"Detected in {detected} of {DetectionSeconds.Count} tasks";
        if (!double.IsFinite(MedianDetectionSeconds))
        {
            return $"{figures}, so detection within {MaxDetectionSeconds} s is not shown.";
        }

        var side = MedianDetectionSeconds <= MaxDetectionSeconds ? "within" : "over";
        return $"{figures}, after a median of {MedianDetectionSeconds:0} s, where the limit is "
            + $"{MaxDetectionSeconds} s. That is {side} the limit.";
    }
}
