using NirsLab.Signal;
using NirsLab.Signal.Quality;

namespace NirsLab.Analysis.Sessions;

/// <summary>A stretch of a session that a reviewer marked as bad. It includes its start, and not its end.</summary>
public sealed record BadSpan(double FromSeconds, double ToSeconds)
{
    public bool Contains(double seconds) => seconds >= FromSeconds && seconds < ToSeconds;

    public bool Touches(Marker trial) =>
        FromSeconds <= trial.OnsetSeconds + trial.DurationSeconds && ToSeconds > trial.OnsetSeconds;
}

/// <summary>The stretches of time, and the pairs and electrodes, that reviewers marked as bad in one session.</summary>
public sealed record BadMarks(IReadOnlyList<BadSpan> Spans, IReadOnlySet<string> Sites)
{
    public static BadMarks None { get; } = new([], new HashSet<string>());

    /// <summary>Returns the recording with NaN in place of everything that is marked.</summary>
    public Recording Blank(Recording recording)
    {
        if (Spans.Count == 0 && Sites.Count == 0)
        {
            return recording;
        }

        return recording with
        {
            Streams = [.. recording.Streams.Select(Blank)],
        };
    }

    private RecordedStream Blank(RecordedStream stream)
    {
        var changes = Site.In(stream.Info).SelectMany(site => MaskChangesOf(site.Name));
        return Masks.Apply(stream, [.. changes.OrderBy(change => change.Seconds)]);
    }

    private IEnumerable<MaskChange> MaskChangesOf(string site)
    {
        if (Sites.Contains(site))
        {
            return [new MaskChange(double.NegativeInfinity, site, IsMasked: true)];
        }

        // Spans may overlap, so one that ends inside another unmasks nothing.
        var edges = Spans.SelectMany(span => new[] { span.FromSeconds, span.ToSeconds });
        return edges.Select(seconds => new MaskChange(seconds, site, IsInSpan(seconds)));
    }

    private bool IsInSpan(double seconds) => Spans.Any(span => span.Contains(seconds));
}
