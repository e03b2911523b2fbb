namespace NirsLab.Formats.Xdf;

/// <summary>A signal's stamps tell when a computer got each sample. This finds the even times at which they were taken, and keeps real gaps.</summary>
internal static class XdfJitter
{
    private const int Window = 256;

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
        var moved = 0.0;
        var overlaps = false;
        foreach (var (start, end) in starts.Zip(starts.Skip(1)))
        {
            var part = times.AsSpan(start..end);
            moved = Math.Max(moved, Straighten(part, period));
            var shift = start > 0 && part[0] <= times[start - 1] ? times[start - 1] + period - part[0] : 0;
            overlaps |= shift > 2 * period;
            for (var sample = start; sample < end; sample++)
            {
                times[sample] = Math.Max(times[sample] + shift, sample == 0 ? double.MinValue : times[sample - 1]);
            }
        }

        if (moved > 1e-4)
        {
            notices.Add($"The time stamps of \"{name}\" jitter, and were evened out by up to {moved * 1000:0.#} ms.");
        }

        if (overlaps)
        {
            notices.Add(
                $"The time stamps of \"{name}\" run backwards with no clock reset to explain it. Later samples were put after earlier ones, and may not match the markers."
            );
        }
    }

    /// <summary>Samples that arrive in bursts show their period only over a longer stretch.</summary>
    private static double Period(double[] times)
    {
        double[] Intervals(int lag) =>
            [
                .. Enumerable
                    .Range(0, Math.Min(times.Length - lag, 10_000))
                    .Select(index => (int)(index * Math.Max(1, (times.Length - lag) / 10_000.0)))
                    .Select(sample => (times[sample + lag] - times[sample]) / lag),
            ];

        var intervals = Intervals(1);
        var usual = XdfClock.Median(intervals);
        var broad = XdfClock.Median(Intervals(Math.Clamp(times.Length / 10, 1, Window)));
        var isSteady =
            intervals.Count(interval => Math.Abs(interval - usual) < usual * 0.01) > intervals.Length * 0.8
            && Math.Abs(broad - usual) < usual * 0.2;
        return Math.Max(0, isSteady ? usual : broad);
    }

    /// <summary>Jitter comes and goes. After a gap every stamp is later than those before would predict.</summary>
    private static bool IsBreak(double[] times, int sample, double period)
    {
        var excess = times[sample] - times[sample - 1] - period;
        if (Math.Abs(excess) <= period / 2 || (excess < 0 && excess > -1))
        {
            return false;
        }

        // Two gaps close together hide neither, since both push the same way.
        var sign = Math.Sign(excess);
        var latestBefore = double.MinValue;
        var earliestAfter = double.MaxValue;
        for (var step = 0; step < Window && earliestAfter - latestBefore > period / 2; step++)
        {
            double Lateness(int index) => sign * (times[index] - times[sample] - ((index - sample) * period));
            latestBefore = Math.Max(latestBefore, Lateness(Math.Max(0, sample - 1 - step)));
            earliestAfter = Math.Min(earliestAfter, Lateness(Math.Min(times.Length - 1, sample + step)));
        }

        return earliestAfter - latestBefore > period / 2;
    }

    /// <summary>Puts the times on their least-squares line, unless they stray too far for jitter. Returns the largest move.</summary>
    private static double Straighten(Span<double> times, double period)
    {
        var first = times[0];
        var middle = (times.Length - 1) / 2.0;
        var mean = 0.0;
        var slope = 0.0;
        for (var sample = 0; sample < times.Length; sample++)
        {
            mean = mean + ((times[sample] - first) / times.Length);
            slope = slope + ((times[sample] - first) * (sample - middle));
        }

        slope /= Math.Max(0.5, times.Length * (((double)times.Length * times.Length) - 1) / 12);
        double Fitted(int sample) => first + mean + (slope * (sample - middle));
        var largest = 0.0;
        var squares = 0.0;
        for (var sample = 0; sample < times.Length; sample++)
        {
            var move = Math.Abs(Fitted(sample) - times[sample]);
            largest = Math.Max(largest, move);
            squares = squares + (move * move);
        }

        if (largest < 1e-9 || Math.Sqrt(squares / times.Length) > Math.Max(0.5, 2 * period))
        {
            return 0;
        }

        for (var sample = 0; sample < times.Length; sample++)
        {
            times[sample] = Fitted(sample);
        }

        return largest;
    }
}
