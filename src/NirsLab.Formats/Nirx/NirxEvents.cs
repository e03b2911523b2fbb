namespace NirsLab.Formats.Nirx;

/// <summary>Holds one trigger of a NIRx recording.</summary>
/// <param name="Frame">The sample, counted from 0.</param>
/// <param name="ClockTime">The time that Aurora notes, in the recording computer's time zone.</param>
internal sealed record NirxEvent(double Frame, string Label, DateTime? ClockTime = null)
{
    /// <summary>Gets the frame and label, by which one event is recognised in different files.</summary>
    public (double Frame, string Label) Identity => (Frame, Label);
}

/// <summary>Reads a recording's triggers from its event files, or else from its header.</summary>
internal static class NirxEvents
{
    private const int MinTriggerLines = 4;
    private const int MaxTriggerLines = 32;

    // A row of a trigger file has a clock time, a frame and a code. Some versions put two counters before the code and
    // one after it.
    private const int TriggerClockField = 0;
    private const int TriggerFrameField = 1;
    private const int ShortRowCodeField = 2;
    private const int LongRowCodeField = 4;

    /// <summary>Returns the events in order of time.</summary>
    public static IReadOnlyList<NirxEvent> Read(NirxFiles files, NirxHeader header, List<string> notices)
    {
        var events = new List<NirxEvent>();
        string?[] paths = [files.Find(".evt"), files.Find("_lsl.tri"), files.Find(".tri")];
        foreach (var path in paths.OfType<string>().Distinct())
        {
            // Aurora may note one trigger in both of its files. A repeat within one file is two events.
            var earlier = events.Select(item => item.Identity).ToHashSet();
            var isEvtFile = path.EndsWith(".evt", StringComparison.OrdinalIgnoreCase);
            var found = Parse(
                NirxFiles.Lines(path),
                isEvtFile ? ParseEvtRow : ParseTriRow,
                $"{Path.GetExtension(path)} file",
                notices
            );
            if (found.RemoveAll(item => earlier.Contains(item.Identity)) > 0)
            {
                notices.Add("Events that are listed in two files were read once.");
            }

            events.AddRange(found);
        }

        // Labs correct their events in the event file, and the header keeps the original ones.
        var headerEvents = Parse(
            header.Lines("Events"),
            ParseHeaderRow,
            "header's events",
            events.Count == 0 ? notices : []
        );
        var agree = events.Select(item => item.Identity).SequenceEqual(headerEvents.Select(item => item.Identity));
        if (events.Count > 0 && headerEvents.Count > 0 && !agree)
        {
            notices.Add(
                $"The event file ({events.Count} events) differs from the header ({headerEvents.Count}). "
                    + "The event file was read."
            );
        }

        var chosen = events.Count > 0 ? events : headerEvents;
        return [.. chosen.OrderBy(item => item.Frame)];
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

    /// <summary>
    /// Parses a row that has the frame number, and then a bit for each trigger line, the least significant first.
    /// </summary>
    private static NirxEvent? ParseEvtRow(string line)
    {
        if (Numbers(line) is not [{ } frame, .. var bits])
        {
            return null;
        }

        if (bits.Length is < MinTriggerLines or > MaxTriggerLines || !bits.All(bit => bit is 0 or 1))
        {
            return null;
        }

        var code = bits.Select((bit, place) => bit == 1 ? 1L << place : 0).Sum();
        return new NirxEvent(frame, $"{code}");
    }

    private static NirxEvent? ParseTriRow(string line)
    {
        var fields = line.Split(';', StringSplitOptions.TrimEntries);
        var codeField = fields.Length == ShortRowCodeField + 1 ? ShortRowCodeField : LongRowCodeField;
        var code = fields.ElementAtOrDefault(codeField) ?? "";
        if (code.Length == 0 || FieldText.Number(fields[TriggerFrameField]) is not { } frame)
        {
            return null;
        }

        var label = FieldText.Number(code) is { } number ? $"{number}" : code;
        return new NirxEvent(frame, label, NirxStart.Iso(fields[TriggerClockField]));
    }

    /// <summary>Parses a row of seconds, code and frame. The frame gives the time, as in the event file.</summary>
    private static NirxEvent? ParseHeaderRow(string line) =>
        Numbers(line) is [_, { } code, { } frame] ? new NirxEvent(frame, $"{code}") : null;

    private static double?[] Numbers(string line) => Array.ConvertAll(NirxHeader.Fields(line), FieldText.Number);
}
