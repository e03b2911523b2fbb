namespace NirsLab.Formats.Edf;

/// <summary>
/// Holds the events and record times of the annotation signals, in seconds from the start of the first record.
/// </summary>
/// <param name="FirstSeconds">The time from the header's start time to the first record.</param>
internal sealed record EdfAnnotations(double FirstSeconds, double[] RecordStarts, IReadOnlyList<Marker> Markers)
{
    public const char DurationMark = '\u0015';
    public const char TextMark = '\u0014';

    private const double MaxSeconds = 1e9;

    // A file that is marked as continuous may round its stamps, so a gap in one must last almost a whole record.
    private const double MinMissingRecordShare = 0.99;

    public static EdfAnnotations Read(Stream file, EdfHeader header, List<string> notices)
    {
        var signals = header.Signals.Where(signal => signal.IsAnnotations && signal.SamplesPerRecord > 0).ToList();
        var maxSamples = signals.Select(signal => signal.SamplesPerRecord).DefaultIfEmpty().Max();
        var buffer = new byte[maxSamples * header.BytesPerSample];
        var stamps = new double[header.RecordCount];
        var markers = signals.ToDictionary(signal => signal.Number, _ => new List<Marker>());
        var damagedCount = 0;
        Array.Fill(stamps, double.NaN);
        for (var record = 0; record < stamps.Length; record++)
        {
            foreach (var signal in signals)
            {
                var bytes = buffer.AsSpan(0, signal.SamplesPerRecord * header.BytesPerSample);
                SampleFile.Fill(file, header.PositionOf(record, signal), bytes);
                bytes = bytes.TrimEnd((byte)0);
                foreach (var range in bytes.Split((byte)0))
                {
                    var list = bytes[range].Trim((byte)' ');
                    if (!list.IsEmpty && !TryParse(list, markers[signal.Number], ref stamps[record]))
                    {
                        damagedCount++;
                    }
                }
            }
        }

        if (damagedCount > 0)
        {
            notices.Add($"Damaged annotations were skipped in {damagedCount} places.");
        }

        // Some writers repeat their events in a second annotation signal.
        var events = new List<Marker>();
        var seen = new HashSet<Marker>();
        foreach (var signal in signals)
        {
            events.AddRange(markers[signal.Number].Where(marker => !seen.Contains(marker)));
            seen.UnionWith(markers[signal.Number]);
        }

        var first = double.IsNaN(stamps[0]) ? 0 : stamps[0];
        return new EdfAnnotations(
            first,
            FindRecordStarts(stamps, first, header, notices),
            [.. events.Select(marker => marker with { OnsetSeconds = marker.OnsetSeconds - first })]
        );
    }

    /// <summary>
    /// Parses one time-stamped list, which has an onset, perhaps a duration, and any number of texts.
    /// </summary>
    private static bool TryParse(ReadOnlySpan<byte> list, List<Marker> markers, ref double recordStamp)
    {
        var end = list.IndexOf((byte)TextMark);
        var times = end > 0 ? FieldText.Decode(list[..end]).Split(DurationMark) : [""];
        var duration = times is [_, { Length: > 0 } text] ? FieldText.Number(text) : 0;
        var onset = FieldText.Number(times[0]) ?? double.PositiveInfinity;
        if (Math.Abs(onset) >= MaxSeconds || duration is not (>= 0 and < MaxSeconds))
        {
            return false;
        }

        // A record's first list gives its start time, and is marked by an empty first text.
        var texts = list[(end + 1)..];
        var startsWithEmptyText = texts.IsEmpty || texts[0] == TextMark;
        if (double.IsNaN(recordStamp) && startsWithEmptyText)
        {
            recordStamp = onset;
        }

        foreach (var range in texts.Split((byte)TextMark))
        {
            if (FieldText.Decode(texts[range]) is { Length: > 0 } label)
            {
                markers.Add(new Marker(onset, duration.Value, label));
            }
        }

        return true;
    }

    private static double[] FindRecordStarts(double[] stamps, double first, EdfHeader header, List<string> notices)
    {
        var maxSamples = header.Signals.Where(signal => !signal.IsAnnotations).Max(signal => signal.SamplesPerRecord);
        var halfPeriod = header.RecordSeconds / maxSamples / 2;
        var tolerance = header.IsDiscontinuous ? halfPeriod : header.RecordSeconds * MinMissingRecordShare;
        var starts = new double[stamps.Length];
        var recordAfterGap = 0;
        var misplacedCount = 0;
        for (var record = 1; record < starts.Length; record++)
        {
            starts[record] = starts[recordAfterGap] + ((record - recordAfterGap) * header.RecordSeconds);
            var lateSeconds = stamps[record] - first - starts[record];

            // A stamp that the next one contradicts is damage, not a gap.
            var isContradicted = record + 1 < stamps.Length && stamps[record + 1] < stamps[record];
            if (lateSeconds > tolerance && !isContradicted)
            {
                starts[record] = stamps[record] - first;
                recordAfterGap = record;
            }
            else if (Math.Abs(lateSeconds) > tolerance || (double.IsNaN(lateSeconds) && header.IsDiscontinuous))
            {
                misplacedCount++;
            }
        }

        if (misplacedCount > 0)
        {
            notices.Add(
                $"The start time of {misplacedCount} records is missing or out of order. "
                    + "Each was taken to follow the one before."
            );
        }

        return starts;
    }
}
