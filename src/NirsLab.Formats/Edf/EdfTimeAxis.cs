namespace NirsLab.Formats.Edf;

/// <summary>
/// Says which of a stream's stored samples were measured and are not padding, and when each was taken.
/// </summary>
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

    /// <summary>Returns the measured samples, leaving out those that NirsLab's annotations mark as padding.</summary>
    public IEnumerable<EdfSampleRange> Ranges()
    {
        var label = note?.FillLabel;
        var fills = new Queue<(long Start, long End)>(
            annotations
                .Markers.Where(marker => marker.Label == label)
                .Select(marker => (SlotAt(marker.OnsetSeconds), SlotAt(marker.OnsetSeconds + marker.DurationSeconds)))
                .Order()
        );
        for (var record = 0; record < header.RecordCount; record++)
        {
            var firstSlot = SlotAt(annotations.RecordStarts[record]);
            for (var sample = 0L; sample < samplesPerRecord; )
            {
                // The next padding's limits are counted from this record's start. With none left, they are at its end.
                var (fillStart, fillEnd) = fills.TryPeek(out var fill)
                    ? (fill.Start - firstSlot, fill.End - firstSlot)
                    : (samplesPerRecord, samplesPerRecord);
                if (fillEnd <= sample)
                {
                    fills.Dequeue();
                }
                else if (fillStart <= sample)
                {
                    sample = fillEnd;
                }
                else
                {
                    var count = Math.Min(fillStart, samplesPerRecord) - sample;
                    yield return new EdfSampleRange(record, (int)sample, (int)count);
                    sample = fillStart;
                }
            }
        }
    }

    /// <summary>Returns a sample's time in seconds from the start of the first record.</summary>
    public double TimeOf(int record, int sample) =>
        note is null
            ? annotations.RecordStarts[record] + (sample / HeaderRateHz)
            : note.StartSeconds + ((SlotAt(annotations.RecordStarts[record]) + sample) / note.RateHz);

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

    private long SlotAt(double seconds) => (long)Math.Clamp(Math.Round(seconds * HeaderRateHz), -MaxSlot, MaxSlot);
}
