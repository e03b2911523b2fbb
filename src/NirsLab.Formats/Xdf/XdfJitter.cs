namespace NirsLab.Formats.Xdf;

/// <summary>
/// Finds the even times at which a signal's samples were taken, and keeps real gaps. The stamps themselves only tell
/// when a computer got each sample.
/// </summary>
internal static class XdfJitter
{
    private const int WindowSamples = 256;
    private const int MaxIntervalsJudged = 10_000;
    private const double MinReportedMoveSeconds = 1e-4;
    private const double NegligibleMoveSeconds = 1e-9;

    // A step back of less than this is jitter.
    private const double MinBackwardBreakSeconds = 1;

    // Stamps that scatter by more than this, and by more than two periods, are irregular and are left as they are.
    private const double MaxJitterSeconds = 0.5;

    // Stamps are steady if SteadyShare of the intervals are within IntervalTolerance of their median, and the period
    // over a longer stretch is within LongStretchTolerance of it.
    private const double SteadyShare = 0.8;
    private const double IntervalTolerance = 0.01;
    private const double LongStretchTolerance = 0.2;

    /// <summary>Evens the times out in place, and adds a notice of how far they moved.</summary>
    public static void Remove(double[] times, string name, List<string> notices)
    {
        if (times.Length < 2)
        {
            return;
        }

        var period = Period(times);
        int[] starts =
        [
            0,
            .. Enumerable.Range(1, times.Length - 1).Where(sample => IsBreak(times, sample, period)),
            times.Length,
        ];
        var maxMoveSeconds = 0.0;
        var overlaps = false;
        foreach (var (start, end) in starts.Zip(starts.Skip(1)))
        {
            var part = times.AsSpan(start..end);
            maxMoveSeconds = Math.Max(maxMoveSeconds, Straighten(part, period));
            var startsTooEarly = start > 0 && part[0] <= times[start - 1];
            var shift = startsTooEarly ? times[start - 1] + period - part[0] : 0;
            overlaps |= shift > 2 * period;
            for (var sample = start; sample < end; sample++)
            {
                var earliest = sample == 0 ? double.MinValue : times[sample - 1];
                times[sample] = Math.Max(times[sample] + shift, earliest);
            }
        }

        if (maxMoveSeconds > MinReportedMoveSeconds)
        {
            notices.Add(
                $"The time stamps of \"{name}\" jitter, and were evened out by up to {maxMoveSeconds * 1000:0.#} ms."
            );
        }

        if (overlaps)
        {
            notices.Add(
                $"The time stamps of \"{name}\" run backwards with no clock reset to explain it. "
                    + "Later samples were put after earlier ones, and may not match the markers."
            );
        }
    }

    /// <summary>
    /// Estimates the sample period. Samples that arrive in bursts show it only over a longer stretch.
    /// </summary>
    private static double Period(double[] times)
    {
        var intervals = MeanIntervals(times, lag: 1);
        var median = XdfClock.Median(intervals);
        var longLag = Math.Clamp(times.Length / 10, 1, WindowSamples);
        var longMedian = XdfClock.Median(MeanIntervals(times, longLag));

        var nearMedian = intervals.Count(interval => Math.Abs(interval - median) < median * IntervalTolerance);
        var isSteady =
            nearMedian > intervals.Length * SteadyShare
            && Math.Abs(longMedian - median) < median * LongStretchTolerance;
        return Math.Max(0, isSteady ? median : longMedian);
    }

    /// <summary>Returns the mean interval over a lag of some samples, at places spread over the stream.</summary>
    private static double[] MeanIntervals(double[] times, int lag)
    {
        var startCount = times.Length - lag;
        var stride = Math.Max(1, startCount / (double)MaxIntervalsJudged);
        var intervals = new double[Math.Min(startCount, MaxIntervalsJudged)];
        for (var index = 0; index < intervals.Length; index++)
        {
            var sample = (int)(index * stride);
            intervals[index] = (times[sample + lag] - times[sample]) / lag;
        }

        return intervals;
    }

    /// <summary>
    /// Returns whether a gap comes before a sample. Jitter comes and goes, but after a gap every stamp is later than
    /// the earlier ones would predict.
    /// </summary>
    private static bool IsBreak(double[] times, int sample, double period)
    {
        var excess = times[sample] - times[sample - 1] - period;
        if (Math.Abs(excess) <= period / 2 || (excess < 0 && excess > -MinBackwardBreakSeconds))
        {
            return false;
        }

        // The lateness is compared over a window on each side. A second gap nearby cannot hide this one, since both
        // shift the later stamps the same way.
        var sign = Math.Sign(excess);
        var latestBefore = double.MinValue;
        var earliestAfter = double.MaxValue;
        for (var step = 0; step < WindowSamples && earliestAfter - latestBefore > period / 2; step++)
        {
            double Lateness(int index) => sign * (times[index] - times[sample] - ((index - sample) * period));
            latestBefore = Math.Max(latestBefore, Lateness(Math.Max(0, sample - 1 - step)));
            earliestAfter = Math.Min(earliestAfter, Lateness(Math.Min(times.Length - 1, sample + step)));
        }

        return earliestAfter - latestBefore > period / 2;
    }

    /// <summary>
    /// Puts the times on their least-squares line, unless they stray too far for jitter. Returns the largest move.
    /// </summary>
    private static double Straighten(Span<double> times, double period)
    {
        var first = times[0];
        var middle = (times.Length - 1) / 2.0;
        var mean = 0.0;
        var slope = 0.0;
        for (var sample = 0; sample < times.Length; sample++)
        {
            mean += (times[sample] - first) / times.Length;
            slope += (times[sample] - first) * (sample - middle);
        }

        // This is the sum of (sample - middle)², which is 0 for one sample and at least 0.5 for more.
        var indexSquares = times.Length * (((double)times.Length * times.Length) - 1) / 12;
        slope /= Math.Max(0.5, indexSquares);
        double Fitted(int sample) => first + mean + (slope * (sample - middle));
        var maxMoveSeconds = 0.0;
        var sumOfSquares = 0.0;
        for (var sample = 0; sample < times.Length; sample++)
        {
            var move = Math.Abs(Fitted(sample) - times[sample]);
            maxMoveSeconds = Math.Max(maxMoveSeconds, move);
            sumOfSquares += move * move;
        }

        var scatterSeconds = Math.Sqrt(sumOfSquares / times.Length);
        if (maxMoveSeconds < NegligibleMoveSeconds || scatterSeconds > Math.Max(MaxJitterSeconds, 2 * period))
        {
            return 0;
        }

        for (var sample = 0; sample < times.Length; sample++)
        {
            times[sample] = Fitted(sample);
        }

        return maxMoveSeconds;
    }
}
