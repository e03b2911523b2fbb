namespace NirsLab.Formats.Edf;

/// <summary>Places a stream's samples in EDF's evenly spaced slots. Every sample gets one, and a gap leaves some empty.</summary>
/// <param name="ShiftSeconds">The farthest that a sample is from its slot.</param>
internal sealed record EdfGrid(EdfStreamNote Note, IReadOnlyList<(long Start, long End)> Spans, double ShiftSeconds)
{
    public long End => Spans[^1].End;

    /// <param name="originSeconds">When the file starts.</param>
    public static EdfGrid For(RecordedStream stream, int number, double originSeconds)
    {
        var times = stream.TimesSeconds;
        var gaps = SampleTimes.GapStarts(times);
        var stated = Place(stream.Info.RateHz);

        // An instrument's clock drifts from its stated rate, and markers must stay with their samples.
        return
            stated.ShiftSeconds * stream.Info.RateHz > 0.5
            && SampleTimes.RateHz(times) is > 0 and < 1e7 and var measured
            && Place(measured) is var fitted
            && fitted.ShiftSeconds < stated.ShiftSeconds
            ? fitted
            : stated;

        EdfGrid Place(double rateHz)
        {
            rateHz = SampleTimes.WithoutRoundingError(rateHz);
            var lead = times[0] - originSeconds;
            var start = lead - (Math.Max(0, Math.Round(lead * rateHz)) / rateHz);
            var spans = new List<(long Start, long End)>();
            var shift = 0.0;
            var first = 0;
            foreach (var last in gaps.Append(times.Length - 1))
            {
                var slot = Math.Max(
                    spans.Count == 0 ? 0 : spans[^1].End,
                    (long)Math.Round((times[first] - originSeconds - start) * rateHz)
                );
                spans.Add((slot, slot + last - first + 1));
                for (; first <= last; first++, slot++)
                {
                    shift = Math.Max(shift, Math.Abs(originSeconds + start + (slot / rateHz) - times[first]));
                }
            }

            return new EdfGrid(
                new EdfStreamNote(number, stream.Info.Kind, rateHz, Math.Round(start, 9) + 0.0),
                spans,
                shift
            );
        }
    }

    /// <summary>The slots with no sample, up to the end of the file.</summary>
    public IEnumerable<(long Start, long End)> Fills(long slotCount) =>
        Spans
            .Select(span => span.End)
            .Prepend(0)
            .Zip(Spans.Select(span => span.Start).Append(slotCount))
            .Where(fill => fill.Second > fill.First);
}
