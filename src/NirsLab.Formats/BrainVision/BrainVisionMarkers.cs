using System.Globalization;

namespace NirsLab.Formats.BrainVision;

/// <summary>Holds a marker file's events, and the sample times that its segments' dates give.</summary>
internal sealed record BrainVisionMarkers(double[] TimesSeconds, IReadOnlyList<Marker> Markers, DateTime? Started)
{
    public static BrainVisionMarkers Read(string? path, int sampleCount, double rateHz, List<string> notices)
    {
        var lines = path is null ? [] : new IniText(path).Values("Marker Infos");
        var parsed = lines.Select(Entry.Parse).ToList();
        var entries = parsed.OfType<Entry>().OrderBy(entry => entry.Sample).ToList();
        if (entries.Count < parsed.Count)
        {
            notices.Add($"{parsed.Count - entries.Count} of the markers have no readable position, and were skipped.");
        }

        var lateCount = entries.Count(entry => entry.Sample > sampleCount);
        if (lateCount > 0)
        {
            notices.Add($"{lateCount} of the markers lie after the last sample, so the data file may be cut short.");
        }

        var firstSegment = entries.FirstOrDefault(entry => entry.IsSegment && entry.Sample == 0);
        var laterSegments = entries.FindAll(entry => entry.IsSegment && entry.Sample > 0);
        var times = Times(laterSegments, firstSegment?.Date, sampleCount, rateHz, notices);
        double TimeOf(int sample) =>
            sample < sampleCount ? times[sample] : times[^1] + ((sample - sampleCount + 1) / rateHz);
        return new BrainVisionMarkers(
            times,
            [
                .. entries
                    .Where(entry => entry != firstSegment)
                    .Select(entry => new Marker(TimeOf(entry.Sample), entry.Points / rateHz, entry.Label)),
            ],
            firstSegment?.Date
        );
    }

    /// <summary>
    /// Returns each sample's time. A pause leaves no trace in the data file, and only the date of the segment after it
    /// tells its length.
    /// </summary>
    private static double[] Times(
        List<Entry> segments,
        DateTime? started,
        int sampleCount,
        double rateHz,
        List<string> notices
    )
    {
        var times = new double[sampleCount];
        var pausedSeconds = 0.0;
        var next = 0;
        for (var sample = 0; sample < sampleCount; sample++)
        {
            for (; next < segments.Count && segments[next].Sample == sample; next++)
            {
                var pausedByDate = (segments[next].Date - started)?.TotalSeconds - (sample / rateHz);
                var halfPeriod = 0.5 / rateHz;
                if (pausedByDate > pausedSeconds + halfPeriod)
                {
                    pausedSeconds = pausedByDate.Value;
                }
                else if (pausedByDate is null || pausedByDate <= pausedSeconds - halfPeriod)
                {
                    notices.Add(
                        "The recording is in segments whose dates do not give the time between them, "
                            + "so they were joined end to end."
                    );
                }
            }

            times[sample] = pausedSeconds + (sample / rateHz);
        }

        return times;
    }

    /// <summary>Holds one line of the marker file.</summary>
    private sealed record Entry(string Label, bool IsSegment, int Sample, int Points, DateTime? Date)
    {
        private const int FieldCount = 6;

        public static Entry? Parse(string text)
        {
            var fields = IniText.Fields(text, FieldCount);
            if (fields is not [var type, var description, var positionText, var pointsText, _, var dateText])
            {
                return null;
            }

            var position = FieldText.Integer(positionText);
            if (position is not >= 0)
            {
                return null;
            }

            // Positions count from 1, though some writers put the first at 0.
            var sample = Math.Max(0, position.Value - 1);
            var points = Math.Max(0, FieldText.Integer(pointsText) ?? 0);
            var labelParts = new[] { type, description }.Where(part => part.Length > 0).DefaultIfEmpty("Marker");
            var isSegment = type.Equals("New Segment", StringComparison.OrdinalIgnoreCase);
            var hasDate = DateTime.TryParseExact(
                dateText,
                "yyyyMMddHHmmssffffff",
                CultureInfo.InvariantCulture,
                DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal,
                out var date
            );
            return new Entry(string.Join('/', labelParts), isSegment, sample, points, hasDate ? date : null);
        }
    }
}
