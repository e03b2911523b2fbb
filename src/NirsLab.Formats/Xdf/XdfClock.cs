namespace NirsLab.Formats.Xdf;

/// <summary>Brings a stream's time stamps onto the recorder's clock.</summary>
internal static class XdfClock
{
    // Offsets are measured every few seconds and drift by microseconds between. A lasting step of this size is a restarted sender.
    private const double ResetSeconds = 1;
    private const int MostFitted = 200;

    public static double[] Times(XdfStream stream, List<string> notices)
    {
        var times = Deduced(stream, notices);
        var eras = Eras(stream.ClockOffsets);
        if (eras.Count > 1)
        {
            notices.Add(
                $"The clock of \"{stream.Name}\" was reset while recording. Each of its {eras.Count} stretches was aligned on its own."
            );
        }

        var era = 0;
        var previous = double.NegativeInfinity;
        for (var sample = 0; sample < times.Length && eras.Count > 0; sample++)
        {
            var stamp = times[sample];
            while (era + 1 < eras.Count && eras[era].GivesWayTo(eras[era + 1], stamp, previous))
            {
                era = era + 1;
                previous = double.NegativeInfinity;
            }

            times[sample] = stamp + eras[era].OffsetAt(stamp);
            previous = stamp;
        }

        return times;
    }

    public static double Median(IEnumerable<double> values) =>
        values.Order().ToArray() is { Length: > 0 } sorted
            ? (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2
            : 0;

    /// <summary>An omitted stamp is one period after the one before. Where that one is lost, it is counted back from the next.</summary>
    private static double[] Deduced(XdfStream stream, List<string> notices)
    {
        double[] times = [.. stream.Stamps];
        var period = stream.NominalRateHz > 0 ? 1 / stream.NominalRateHz : 0;
        for (int sample = 0, anchor = 0; sample < times.Length; sample++)
        {
            anchor = !double.IsNaN(times[sample]) || stream.AfterDamage.Contains(sample) ? sample : anchor;
            times[sample] = times[anchor] + ((sample - anchor) * period);
        }

        for (var sample = times.Length - 2; sample >= 0; sample--)
        {
            times[sample] = double.IsNaN(times[sample]) ? times[sample + 1] - period : times[sample];
        }

        if (Array.FindIndex(times, double.IsNaN) is >= 0 and var first)
        {
            notices.Add(
                $"The last {times.Length - first} samples of \"{stream.Name}\" have no time stamp to count from, so their place in time is a guess."
            );
            for (var sample = first; sample < times.Length; sample++)
            {
                times[sample] = (first == 0 ? 0 : times[first - 1]) + ((sample - first + 1) * period);
            }
        }

        return times;
    }

    private static List<Era> Eras(List<(double Time, double Value)> offsets)
    {
        var groups = new List<List<(double Time, double Value)>>();
        foreach (var (index, offset) in offsets.Index())
        {
            bool Departs(int at) => Math.Abs(offsets[at].Value - groups[^1][^1].Value) > ResetSeconds;
            if (groups.Count > 0 && !Departs(index))
            {
                groups[^1].Add(offset);
            }
            else if (
                groups.Count == 0
                || (
                    index + 1 < offsets.Count
                        ? Departs(index + 1)
                        : offset.Time < groups[^1][^1].Time || IsMirrored(groups[^1][^1], offset)
                )
            )
            {
                groups.Add([offset]);
            }
        }

        // A first measurement that nothing confirms is a bad one, unless the clock itself jumped after it.
        return
        [
            .. groups
                .Where(
                    (group, index) =>
                        group.Count > 1 || index + 1 == groups.Count || IsMirrored(group[0], groups[index + 1][0])
                )
                .Select(Era.Fit),
        ];
    }

    /// <summary>A real reset moves the sender's clock by as much as it moves the offset, the other way.</summary>
    private static bool IsMirrored((double Time, double Value) before, (double Time, double Value) after) =>
        Math.Abs(after.Value - before.Value) > 60
        && after.Time + after.Value - before.Time - before.Value is > 0 and var elapsed
        && elapsed < Math.Abs(after.Value - before.Value);

    /// <summary>A stretch in which the sender's clock ran without a reset.</summary>
    private sealed record Era(double First, double Last, double Offset, double Drift)
    {
        /// <summary>The Theil-Sen line, which ignores measurements that the network delayed.</summary>
        public static Era Fit(List<(double Time, double Value)> offsets)
        {
            var some = offsets.Where((_, index) => index % ((offsets.Count / MostFitted) + 1) == 0).ToList();
            var drift = Median(
                some.SelectMany(
                    (one, index) =>
                        some.Skip(index + 1)
                            .Where(other => other.Time - one.Time > 1e-3)
                            .Select(other => (other.Value - one.Value) / (other.Time - one.Time))
                )
            );
            var first = offsets[0].Time;
            return new Era(
                first,
                offsets[^1].Time,
                Median(offsets.Select(offset => offset.Value - (drift * (offset.Time - first)))),
                drift
            );
        }

        public double OffsetAt(double stamp) => Offset + (Drift * (stamp - First));

        /// <summary>After a step back both eras can hold the same stamp, so there the step must show in the stamps themselves.</summary>
        public bool GivesWayTo(Era next, double stamp, double previous) =>
            next.First >= Last
                ? stamp > (Last + next.First) / 2
                : stamp < previous - (ResetSeconds / 2) || Distance(stamp) > next.Distance(stamp) + 30;

        private double Distance(double stamp) =>
            Math.Abs(stamp - Math.Clamp(stamp, Math.Min(First, Last), Math.Max(First, Last)));
    }
}
