namespace NirsLab.Formats.Edf;

/// <summary>Which samples of a stream's records are real, and when each was taken.</summary>
internal sealed class EdfTimeAxis(
    EdfHeader header,
    EdfAnnotations annotations,
    int samplesPerRecord,
    EdfStreamNote? note
)
{
    public double RateHz => note?.RateHz ?? SampleTimes.WithoutRoundingError(HeaderRateHz);

    private double HeaderRateHz => samplesPerRecord / header.RecordSeconds;

    public IEnumerable<EdfRun> Runs()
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
                    yield return new EdfRun(record, (int)sample, (int)(Math.Min(start, samplesPerRecord) - sample));
                    sample = start;
                }
            }
        }
    }

    /// <summary>In seconds from the start of the first record.</summary>
    public double TimeOf(int record, int sample) =>
        note is null
            ? annotations.RecordStarts[record] + (sample / HeaderRateHz)
            : note.StartSeconds + ((Slot(annotations.RecordStarts[record]) + sample) / note.RateHz);

    public double[] Times(double originSeconds)
    {
        var times = new double[SampleFile.SampleCount(Runs().Sum(run => (long)run.Count))];
        var index = 0;
        foreach (var run in Runs())
        {
            for (var sample = run.First; sample < run.First + run.Count; sample++)
            {
                times[index++] = TimeOf(run.Record, sample) - originSeconds;
            }
        }

        return times;
    }

    private long Slot(double seconds) => (long)Math.Clamp(Math.Round(seconds * HeaderRateHz), -1e18, 1e18);
}
