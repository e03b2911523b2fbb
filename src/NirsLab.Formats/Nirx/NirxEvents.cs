namespace NirsLab.Formats.Nirx;

/// <param name="Frame">The sample, from 0.</param>
/// <param name="ClockTime">As Aurora notes it, in the recording computer's time zone.</param>
internal sealed record NirxEvent(double Frame, string Label, DateTime? ClockTime = null);

internal static class NirxEvents
{
    /// <summary>In order of time.</summary>
    public static IReadOnlyList<NirxEvent> Read(NirxFiles files, NirxHeader header, List<string> notices)
    {
        var events = new List<NirxEvent>();
        foreach (
            var path in new[] { files.Find(".evt"), files.Find("_lsl.tri"), files.Find(".tri") }
                .OfType<string>()
                .Distinct()
        )
        {
            // Aurora may note one trigger in both of its files. A repeat within one file is two events.
            var earlier = events.Select(item => (item.Frame, item.Label)).ToHashSet();
            var isBits = path.EndsWith(".evt", StringComparison.OrdinalIgnoreCase);
            var found = Parse(
                NirxFiles.Lines(path),
                isBits ? FromBits : FromTrigger,
                $"{Path.GetExtension(path)} file",
                notices
            );
            if (found.RemoveAll(item => earlier.Contains((item.Frame, item.Label))) > 0)
            {
                notices.Add("Events that are listed in two files were read once.");
            }

            events.AddRange(found);
        }

        // Labs correct their events in the event file, and the header keeps the original ones.
        var original = Parse(header.Lines("Events"), FromHeader, "header's events", events.Count == 0 ? notices : []);
        if (
            events.Count > 0
            && original.Count > 0
            && !events
                .Select(item => (item.Frame, item.Label))
                .SequenceEqual(original.Select(item => (item.Frame, item.Label)))
        )
        {
            notices.Add(
                $"The event file ({events.Count} events) differs from the header ({original.Count}). The event file was read."
            );
        }

        return [.. (events.Count > 0 ? events : original).OrderBy(item => item.Frame)];
    }

    private static List<NirxEvent> Parse(
        IReadOnlyList<string> lines,
        Func<string, NirxEvent?> parse,
        string place,
        List<string> notices
    )
    {
        var events = lines
            .Select(parse)
            .OfType<NirxEvent>()
            .Where(item => item.Frame is >= 0 and <= int.MaxValue)
            .ToList();
        if (events.Count < lines.Count)
        {
            notices.Add(
                $"Rows of the {place} that are broken were skipped: {lines.Count - events.Count} of {lines.Count}."
            );
        }

        return events;
    }

    /// <summary>The frame, then the trigger lines with the least significant first.</summary>
    private static NirxEvent? FromBits(string line) =>
        NirxHeader.Fields(line).Select(NirxHeader.Number).ToArray() is [{ } frame, .. { Length: >= 4 and <= 32 } bits]
        && bits.All(bit => bit is 0 or 1)
            ? new NirxEvent(frame, $"{bits.Select((bit, place) => bit == 1 ? 1L << place : 0).Sum()}")
            : null;

    /// <summary>Clock time, frame and code. Some versions put two counters before the code and one after it.</summary>
    private static NirxEvent? FromTrigger(string line) =>
        line.Split(';', StringSplitOptions.TrimEntries) is { Length: 3 or >= 5 } fields
        && NirxHeader.Number(fields[1]) is { } frame
        && fields[fields.Length == 3 ? 2 : 4] is { Length: > 0 } code
            ? new NirxEvent(frame, NirxHeader.Number(code) is { } number ? $"{number}" : code, NirxStart.Iso(fields[0]))
            : null;

    /// <summary>Seconds, code and frame. The frame counts, as in the event file.</summary>
    private static NirxEvent? FromHeader(string line) =>
        NirxHeader.Fields(line).Select(NirxHeader.Number).ToArray() is [_, { } code, { } frame]
            ? new NirxEvent(frame, $"{code}")
            : null;
}
