namespace NirsLab.Formats.Xdf;

/// <summary>Brings a stream's time stamps onto the recorder's clock.</summary>
internal static class XdfClock
{
    // Offsets are measured every few seconds, and drift by only microseconds in between. A lasting step of this size
    // means that the sender has restarted.
    private const double ResetSeconds = 1;
    private const int MaxFittedOffsets = 200;

    // One measurement alone shows a reset only if the offset steps by more than this.
    private const double MinUnconfirmedResetSeconds = 60;

    // Measurements closer in time than this give no usable slope.
    private const double MinSlopeSpanSeconds = 1e-3;

    // A stamp belongs to the next segment if it is nearer to that one by this much.
    private const double NearerBySeconds = 30;

    /// <summary>Returns the time of each sample on the recorder's clock.</summary>
    public static double[] Times(XdfStream stream, List<string> notices)
    {
        var times = CompleteStamps(stream, notices);
        var segments = FitSegments(stream.ClockOffsets);
        if (segments.Count > 1)
        {
            notices.Add(
                $"The clock of \"{stream.Name}\" was reset while recording. "
                    + $"Each of its {segments.Count} stretches was aligned on its own."
            );
        }

        var segment = 0;
        var previous = double.NegativeInfinity;
        for (var sample = 0; sample < times.Length && segments.Count > 0; sample++)
        {
            var stamp = times[sample];
            while (
                segment + 1 < segments.Count && segments[segment].IsSupersededBy(segments[segment + 1], stamp, previous)
            )
            {
                segment++;
                previous = double.NegativeInfinity;
            }

            times[sample] = stamp + segments[segment].OffsetAt(stamp);
            previous = stamp;
        }

        return times;
    }

    /// <summary>Returns the median, or 0 if there are no values.</summary>
    public static double Median(IEnumerable<double> values)
    {
        var sorted = values.Order().ToArray();
        if (sorted.Length == 0)
        {
            return 0;
        }

        return (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }

    /// <summary>
    /// Returns the stamps with the omitted ones filled in. An omitted stamp is one period after the stamp before it. If
    /// that was lost to damage, the stamp is counted back from the next known one.
    /// </summary>
    private static double[] CompleteStamps(XdfStream stream, List<string> notices)
    {
        double[] times = [.. stream.Stamps];
        var period = stream.NominalRateHz > 0 ? 1 / stream.NominalRateHz : 0;
        var lastStamped = 0;
        for (var sample = 0; sample < times.Length; sample++)
        {
            if (!double.IsNaN(times[sample]) || stream.AfterDamage.Contains(sample))
            {
                lastStamped = sample;
            }

            times[sample] = times[lastStamped] + ((sample - lastStamped) * period);
        }

        for (var sample = times.Length - 2; sample >= 0; sample--)
        {
            if (double.IsNaN(times[sample]))
            {
                times[sample] = times[sample + 1] - period;
            }
        }

        var first = Array.FindIndex(times, double.IsNaN);
        if (first >= 0)
        {
            notices.Add(
                $"The last {times.Length - first} samples of \"{stream.Name}\" have no time stamp to count from, "
                    + "so their place in time is a guess."
            );
            var lastKnown = first == 0 ? 0 : times[first - 1];
            for (var sample = first; sample < times.Length; sample++)
            {
                times[sample] = lastKnown + ((sample - first + 1) * period);
            }
        }

        return times;
    }

    /// <summary>
    /// Splits the offsets at each reset of the sender's clock, drops stray ones, and fits a line to each part.
    /// </summary>
    private static List<Segment> FitSegments(List<ClockOffset> offsets)
    {
        var groups = new List<List<ClockOffset>>();
        foreach (var (index, offset) in offsets.Index())
        {
            if (groups.Count == 0)
            {
                groups.Add([offset]);
                continue;
            }

            var last = groups[^1][^1];
            if (!IsStep(last, offset))
            {
                groups[^1].Add(offset);
                continue;
            }

            // A step is a reset if the next measurement confirms it. The last measurement has no next, so it must show
            // a jump of the clock itself.
            var isReset =
                index + 1 < offsets.Count
                    ? IsStep(last, offsets[index + 1])
                    : offset.TimeSeconds < last.TimeSeconds || IsClockJump(last, offset);
            if (isReset)
            {
                groups.Add([offset]);
            }
        }

        // A lone measurement before a step is an outlier, unless the clock itself jumped after it.
        bool IsTrusted(List<ClockOffset> group, int index) =>
            group.Count > 1 || index + 1 == groups.Count || IsClockJump(group[0], groups[index + 1][0]);
        return [.. groups.Where(IsTrusted).Select(Segment.Fit)];
    }

    private static bool IsStep(ClockOffset before, ClockOffset after) =>
        Math.Abs(after.OffsetSeconds - before.OffsetSeconds) > ResetSeconds;

    /// <summary>
    /// Returns whether the sender's clock moved by as much as the offset, the other way, as in a real reset.
    /// </summary>
    private static bool IsClockJump(ClockOffset before, ClockOffset after)
    {
        var stepSeconds = Math.Abs(after.OffsetSeconds - before.OffsetSeconds);
        var elapsedSeconds = after.TimeSeconds + after.OffsetSeconds - before.TimeSeconds - before.OffsetSeconds;
        return stepSeconds > MinUnconfirmedResetSeconds && elapsedSeconds > 0 && elapsedSeconds < stepSeconds;
    }

    /// <summary>Models the offset over a stretch in which the sender's clock ran without a reset.</summary>
    private sealed record Segment(double FirstSeconds, double LastSeconds, double OffsetSeconds, double Drift)
    {
        /// <summary>Fits the Theil-Sen line, which ignores measurements that the network delayed.</summary>
        public static Segment Fit(List<ClockOffset> offsets)
        {
            var stride = (offsets.Count / MaxFittedOffsets) + 1;
            var thinned = offsets.Where((_, index) => index % stride == 0).ToList();
            var slopes = new List<double>();
            foreach (var (index, earlier) in thinned.Index())
            {
                foreach (var later in thinned.Skip(index + 1))
                {
                    var spanSeconds = later.TimeSeconds - earlier.TimeSeconds;
                    if (spanSeconds > MinSlopeSpanSeconds)
                    {
                        slopes.Add((later.OffsetSeconds - earlier.OffsetSeconds) / spanSeconds);
                    }
                }
            }

            var drift = Median(slopes);
            var first = offsets[0].TimeSeconds;
            var intercepts = offsets.Select(offset => offset.OffsetSeconds - (drift * (offset.TimeSeconds - first)));
            return new Segment(first, offsets[^1].TimeSeconds, Median(intercepts), drift);
        }

        public double OffsetAt(double stamp) => OffsetSeconds + (Drift * (stamp - FirstSeconds));

        /// <summary>Returns whether a stamp belongs to the next segment rather than to this one.</summary>
        public bool IsSupersededBy(Segment next, double stamp, double previous)
        {
            if (next.FirstSeconds >= LastSeconds)
            {
                return stamp > (LastSeconds + next.FirstSeconds) / 2;
            }

            // After a step back both segments can hold the same stamp, so the step must show in the stamps themselves.
            var stepsBack = stamp < previous - (ResetSeconds / 2);
            return stepsBack || Distance(stamp) > next.Distance(stamp) + NearerBySeconds;
        }

        private double Distance(double stamp)
        {
            var nearest = Math.Clamp(stamp, Math.Min(FirstSeconds, LastSeconds), Math.Max(FirstSeconds, LastSeconds));
            return Math.Abs(stamp - nearest);
        }
    }
}
