using NirsLab.Analysis.Events;
using NirsLab.Formats.Text;

namespace NirsLab.Lab.Sessions;

/// <summary>One row of a session's exported event table. A cell that does not apply to the event is null.</summary>
/// <param name="Onset">The seconds from the session's first sample, from which every export counts.</param>
internal sealed record EventRow(double Onset, string Kind, string Label)
{
    public double? Duration { get; init; }

    public double? Amplitude { get; init; }

    public int? Trial { get; init; }

    public double? PlannedOnset { get; init; }

    public int? Item { get; init; }

    public string? Stimulus { get; init; }

    public bool? IsTarget { get; init; }

    public int? Answer { get; init; }

    public bool? IsCorrect { get; init; }

    public double? ReactionSeconds { get; init; }

    public bool? IsSimulated { get; init; }

    /// <summary>
    /// Writes the cues, markers, gaps, responses and ratings as CSV. Notes and operators' names never leave the lab.
    /// </summary>
    /// <param name="firstSeconds">The time of the first sample, on the session's clock.</param>
    public static void WriteTable(IEnumerable<SessionEvent> events, double firstSeconds, Stream stream)
    {
        using var table = new TableWriter(stream);
        table.Row(
            "onset",
            "duration",
            "label",
            "amplitude",
            "event_kind",
            "trial",
            "planned_onset",
            "item",
            "stimulus",
            "target",
            "answer",
            "correct",
            "reaction_time",
            "simulated"
        );
        foreach (var row in events.Select(entry => Of(entry, firstSeconds)).OfType<EventRow>())
        {
            table.Row(
                row.Onset,
                row.Duration,
                row.Label,
                row.Amplitude,
                row.Kind,
                row.Trial,
                row.PlannedOnset,
                row.Item,
                row.Stimulus,
                row.IsTarget,
                row.Answer,
                row.IsCorrect,
                row.ReactionSeconds,
                row.IsSimulated
            );
        }
    }

    private static EventRow? Of(SessionEvent entry, double firstSeconds)
    {
        var onset = entry.OnsetSeconds - firstSeconds;
        return entry switch
        {
            CueEvent cue => new EventRow(onset, "cue", cue.AsMarker().Label)
            {
                Duration = cue.DurationSeconds,
                Amplitude = 1,
                Trial = cue.Trial,
                PlannedOnset = cue.PlannedOnsetSeconds - firstSeconds,
            },
            MarkerEvent marker => new EventRow(onset, "marker", marker.Label)
            {
                Duration = marker.DurationSeconds,
                Amplitude = marker.Value,
            },
            GapEvent gap => new EventRow(onset, "gap", $"BAD_no_samples {gap.Device}")
            {
                Duration = gap.DurationSeconds,
            },
            ResponseEvent item => OfResponse(item, firstSeconds),
            RatingEvent rating => new EventRow(onset, "rating", rating.Question)
            {
                Answer = rating.Value,
                ReactionSeconds = rating.ReactionSeconds,
                IsSimulated = rating.Simulated,
            },
            _ => null,
        };
    }

    private static EventRow OfResponse(ResponseEvent item, double firstSeconds)
    {
        var response = item.Response;
        bool? isTarget = response.TargetAnswer is null ? null : response.TargetAnswer == response.Expected;
        return new EventRow(item.OnsetSeconds - firstSeconds, "response", item.Condition)
        {
            Trial = item.Trial,
            PlannedOnset = item.PlannedOnsetSeconds - firstSeconds,
            Item = item.Item,
            Stimulus = item.Stimulus?.Text,
            IsTarget = isTarget,
            Answer = response.Answer?.Value,
            IsCorrect = response.IsCorrect,
            ReactionSeconds = response.Answer?.ReactionSeconds,
            IsSimulated = item.Simulated,
        };
    }
}
