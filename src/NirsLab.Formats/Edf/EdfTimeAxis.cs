namespace NirsLab.Formats.Edf;

/// <summary>Says which samples of a stream's records are real, and when each was taken.</summary>
internal sealed class EdfTimeAxis(
    EdfHeader header,
    EdfAnnotations annotations,
    int samplesPerRecord,
    EdfStreamNote? note
)
{
    private const double MaxSlot = 1e18;

    public double RateHz => note?.RateHz ?? SampleTimes.WithoutRoundingError(HeaderRateHz);

    private double HeaderRateHz => samplesPerRecord / header.RecordSeconds;

    /// <summary>Returns the real samples, leaving out those that our annotations mark as filling.</summary>
    public IEnumerable<EdfSampleRange> Ranges()
    {
        var label = note?.FillLabel;
        var fills = new Queue<(long Start, long End)>(
            annotations
                .Markers.Where(marker => marker.Label == label)
                .Select(marker => (Slot(marker.OnsetSeconds), Slot(marker.OnsetSeconds + marker.DurationSeconds)))
                .Order()
        );
        for (var record = 0; record < header.RecordCount; record++)
        {
            var first = Slot(annotations.RecordStarts[record]);
            for (var sample = 0L; sample < samplesPerRecord; )
            {
                var (start, end) = fills.TryPeek(out var fill)
                    ? (fill.Start - first, fill.End - first)
                    : (samplesPerRecord, samplesPerRecord);
                if (end <= sample)
                {
                    fills.Dequeue();
                }
                else if (start <= sample)
                {
                    sample = end;
                }
                else
                {
                    yield return new EdfSampleRange(
                        record,
                        (int)sample,
                        (int)(Math.Min(start, samplesPerRecord) - sample)
                    );
                    sample = start;
                }
            }
        }
    }

    /// <summary>Returns a sample's time in seconds from the start of the first record.</summary>
    public double TimeOf(int record, int sample) =>
        note is null
            ? annotations.RecordStarts[record] + (sample / HeaderRateHz)
            : note.StartSeconds + ((Slot(annotations.RecordStarts[record]) + sample) / note.RateHz);

    public double[] Times(double originSeconds)
    {
        var times = new double[SampleFile.SampleCount(Ranges().Sum(range => (long)range.Count))];
        var index = 0;
        foreach (var range in Ranges())
        {
            for (var sample = range.First; sample < range.First + range.Count; sample++)
            {
                times[index++] = TimeOf(range.Record, sample) - originSeconds;
            }
        }

        return times;
    }

    private long Slot(double seconds) => (long)Math.Clamp(Math.Round(seconds * HeaderRateHz), -MaxSlot, MaxSlot);
}
