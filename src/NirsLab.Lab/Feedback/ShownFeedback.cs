using NirsLab.Analysis.Events;
using NirsLab.Analysis.Feedback;
using NirsLab.Protocols.Design;
using NirsLab.Protocols.Timelines;
using NirsLab.Storage.Sessions;

namespace NirsLab.Lab.Feedback;

/// <summary>
/// Works out which of a session's feedback values were drawn. The server sends and stores one at every update, whether
/// or not the cue on the screen has a display.
/// </summary>
internal static class ShownFeedback
{
    /// <summary>Returns the session's samples, with no shown value wherever the display was off.</summary>
    public static List<FeedbackSample> Of(SessionReader reader, FeedbackDesign design)
    {
        var header = reader.Header;
        if (header.Protocol is null)
        {
            // A replay's cues are not stored, so what was sent is all that is known.
            return [.. reader.Feedback()];
        }

        var trialsWithDisplay = header
            .Protocol.Expand(header.Seed, header.Participant)
            .Periods.Where(period => period is { Kind: PeriodKind.Task, Cue.Feedback: not null })
            .Select(period => period.Trial)
            .ToHashSet();
        var upcoming = new Queue<CueEvent>(reader.Events().OfType<CueEvent>().OrderBy(cue => cue.OnsetSeconds));
        CueEvent? latest = null;
        var samples = new List<FeedbackSample>();
        foreach (var sample in reader.Feedback())
        {
            while (upcoming.TryPeek(out var next) && next.OnsetSeconds <= sample.Seconds)
            {
                latest = upcoming.Dequeue();
            }

            var isOn = design.IsOnAtRest();
            if (latest is not null && sample.Seconds < latest.OnsetSeconds + latest.DurationSeconds)
            {
                isOn = trialsWithDisplay.Contains(latest.Trial) && !latest.NotShown;
            }

            samples.Add(isOn ? sample : sample with { Shown = null });
        }

        return samples;
    }
}
