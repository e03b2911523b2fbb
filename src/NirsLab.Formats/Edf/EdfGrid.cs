namespace NirsLab.Formats.Edf;

/// <summary>
/// Assigns a stream's samples to EDF's evenly spaced sample positions, called slots. Every sample gets a slot, and a
/// gap leaves some slots empty.
/// </summary>
/// <param name="Spans">The ranges of slots that hold samples.</param>
/// <param name="ShiftSeconds">The largest difference between a sample's time and its slot's.</param>
internal sealed record EdfGrid(EdfStreamNote Note, IReadOnlyList<(long Start, long End)> Spans, double ShiftSeconds)
{
    public const double MaxRateHz = 1e7;

    /// <summary>Gets the slot after the last sample.</summary>
    public long End => Spans[^1].End;

    /// <summary>Returns a stream's grid in a file that starts at the given time.</summary>
    public static EdfGrid For(RecordedStream stream, int number, double originSeconds)
    {
        var atStatedRate = AtRate(stream, number, originSeconds, stream.Info.RateHz);

        // An instrument's clock drifts from its stated rate, and markers must stay with their samples.
        var driftsByHalfAPeriod = atStatedRate.ShiftSeconds * stream.Info.RateHz > 0.5;
        if (!driftsByHalfAPeriod)
        {
            return atStatedRate;
        }

        var measuredHz = SampleTimes.RateHz(stream.TimesSeconds);
        if (measuredHz is not (> 0 and < MaxRateHz))
        {
            return atStatedRate;
        }

        var atMeasuredRate = AtRate(stream, number, originSeconds, measuredHz);
        return atMeasuredRate.ShiftSeconds < atStatedRate.ShiftSeconds ? atMeasuredRate : atStatedRate;
    }

    /// <summary>Returns the ranges of slots with no sample, up to the end of the file.</summary>
    public IEnumerable<(long Start, long End)> Fills(long slotCount)
    {
        var starts = Spans.Select(span => span.End).Prepend(0);
        var ends = Spans.Select(span => span.Start).Append(slotCount);
        return starts.Zip(ends, (start, end) => (Start: start, End: end)).Where(fill => fill.End > fill.Start);
    }

    private static EdfGrid AtRate(RecordedStream stream, int number, double originSeconds, double rateHz)
    {
        rateHz = SampleTimes.WithoutRoundingError(rateHz);
        var times = stream.TimesSeconds;
        var leadSeconds = times[0] - originSeconds;
        var leadSlots = Math.Max(0, Math.Round(leadSeconds * rateHz));
        var startSeconds = leadSeconds - (leadSlots / rateHz);

        var spans = new List<(long Start, long End)>();
        var shiftSeconds = 0.0;
        var sample = 0;
        var slot = 0L;
        foreach (var lastOfSpan in SampleTimes.GapStarts(times).Append(times.Length - 1))
        {
            var nearestSlot = (long)Math.Round((times[sample] - originSeconds - startSeconds) * rateHz);
            slot = Math.Max(slot, nearestSlot);
            spans.Add((slot, slot + lastOfSpan - sample + 1));
            for (; sample <= lastOfSpan; sample++, slot++)
            {
                var slotSeconds = originSeconds + startSeconds + (slot / rateHz);
                shiftSeconds = Math.Max(shiftSeconds, Math.Abs(slotSeconds - times[sample]));
            }
        }

        var note = new EdfStreamNote(number, stream.Info.Kind, rateHz, SampleTimes.RoundToNanosecond(startSeconds));
        return new EdfGrid(note, spans, shiftSeconds);
    }
}
