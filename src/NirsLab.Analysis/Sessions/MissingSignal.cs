using NirsLab.Analysis.Events;

namespace NirsLab.Analysis.Sessions;

/// <summary>A stretch of a session for which one stream has no samples.</summary>
/// <param name="Stream">The stream's index in the session's header.</param>
public sealed record SignalGap(int Stream, double FromSeconds, double ToSeconds)
{
    public double Seconds => ToSeconds - FromSeconds;

    /// <summary>Returns how much of the time between two moments lies in this gap.</summary>
    public double OverlapSeconds(double fromSeconds, double toSeconds) =>
        Math.Max(0, Math.Min(ToSeconds, toSeconds) - Math.Max(FromSeconds, fromSeconds));
}

/// <summary>The time from a stream's first sample to the end of its last.</summary>
public sealed record StreamSpan(double FromSeconds, double ToSeconds);

/// <summary>
/// What each of a session's streams lacks of the time that the session ran. Every page, report and verb takes its
/// figure from here.
/// </summary>
/// <param name="RanSeconds">When the session ended, on its own clock.</param>
public sealed record MissingSignal(IReadOnlyList<StreamInfo> Streams, IReadOnlyList<SignalGap> Gaps, double RanSeconds)
{
    // Devices send in chunks, so a sound stream may start or end this far from the session's own start and end.
    private const double EdgeToleranceSeconds = 1;
    private const double EdgeTolerancePeriods = 2;

    private const int SecondsPerMinute = 60;

    /// <summary>The most that any one stream lacks.</summary>
    public double Seconds => Streams.Select((_, stream) => SecondsOf(stream)).DefaultIfEmpty().Max();

    /// <summary>Adds the late starts and early ends to the gaps between samples.</summary>
    /// <param name="spans">Each stream's span, or null for one that has no samples.</param>
    /// <param name="ranSeconds">How long the session is known to have run. Later samples extend it.</param>
    public static MissingSignal Of(
        IReadOnlyList<StreamInfo> streams,
        IReadOnlyList<StreamSpan?> spans,
        IEnumerable<SignalGap> gapsBetweenSamples,
        double ranSeconds
    )
    {
        var latestSampleEnd = spans.Max(span => span?.ToSeconds) ?? 0;
        var endSeconds = Math.Max(ranSeconds, latestSampleEnd);
        var gaps = gapsBetweenSamples.ToList();
        foreach (var (stream, span) in spans.Index())
        {
            var toleranceSeconds = Math.Max(EdgeToleranceSeconds, EdgeTolerancePeriods / streams[stream].RateHz);
            gaps.AddRange(EdgesOf(stream, span, endSeconds).Where(edge => edge.Seconds > toleranceSeconds));
        }

        return new MissingSignal(streams, [.. gaps.OrderBy(gap => gap.FromSeconds)], endSeconds);
    }

    /// <summary>Writes a missing time, such as "0.25 s" or "3 min 18 s".</summary>
    public static string DescribeTime(double seconds)
    {
        if (seconds < SecondsPerMinute)
        {
            return $"{seconds:0.0#} s";
        }

        var (minutes, rest) = Math.DivRem((long)Math.Round(seconds), SecondsPerMinute);
        return $"{minutes} min {rest} s";
    }

    public double SecondsOf(int stream) => Gaps.Where(gap => gap.Stream == stream).Sum(gap => gap.Seconds);

    /// <summary>
    /// Returns the events with each cue marked for which the main stream has no signal, and with an event for each gap
    /// that no device reported.
    /// </summary>
    public IEnumerable<SessionEvent> ApplyTo(IReadOnlyList<SessionEvent> events, int mainStream)
    {
        foreach (var entry in events)
        {
            yield return entry is CueEvent cue && Lacks(mainStream, cue) ? cue with { HasNoSignal = true } : entry;
        }

        var reported = events.OfType<GapEvent>().ToList();
        foreach (var gap in Gaps.Where(gap => !reported.Exists(report => Covers(report, gap))))
        {
            yield return new GapEvent(gap.FromSeconds, gap.Seconds, Streams[gap.Stream].Name) { Id = Guid.Empty };
        }
    }

    /// <summary>Says what each stream lacks, or returns null if none lacks anything.</summary>
    public string? Describe()
    {
        if (Gaps.Count == 0)
        {
            return null;
        }

        var losses = Gaps.GroupBy(gap => gap.Stream).OrderBy(gaps => gaps.Key).Select(DescribeStream);
        return $"Signal is missing: {string.Join("; ", losses)}.";
    }

    private static SignalGap[] EdgesOf(int stream, StreamSpan? span, double endSeconds)
    {
        if (span is null)
        {
            return [new SignalGap(stream, 0, endSeconds)];
        }

        return [new SignalGap(stream, 0, span.FromSeconds), new SignalGap(stream, span.ToSeconds, endSeconds)];
    }

    private static bool Covers(GapEvent report, SignalGap gap) =>
        gap.OverlapSeconds(report.OnsetSeconds, report.OnsetSeconds + report.DurationSeconds) > gap.Seconds / 2;

    /// <summary>Returns whether a stream lacks more than half of a cue's time.</summary>
    private bool Lacks(int stream, CueEvent cue)
    {
        // The cues of a sped-up session may have run ahead of its samples.
        if (cue.OnsetSeconds > RanSeconds + EdgeToleranceSeconds)
        {
            return true;
        }

        var endSeconds = Math.Min(cue.OnsetSeconds + cue.DurationSeconds, RanSeconds);
        var streamsGaps = Gaps.Where(gap => gap.Stream == stream);
        var lackingSeconds = streamsGaps.Sum(gap => gap.OverlapSeconds(cue.OnsetSeconds, endSeconds));
        return lackingSeconds > Math.Max(0, endSeconds - cue.OnsetSeconds) / 2;
    }

    private string DescribeStream(IGrouping<int, SignalGap> gaps)
    {
        var count = gaps.Count();
        var where = count == 1 ? "from" : $"in {count} gaps, the first at";
        var firstSeconds = Math.Max(0, gaps.First().FromSeconds);
        var lacking = DescribeTime(SecondsOf(gaps.Key));
        return $"{Streams[gaps.Key].Name} lacks {lacking} {where} {Wording.Clock(firstSeconds)}";
    }
}
