using System.Globalization;

namespace NirsLab.Formats;

/// <summary>Finds the rate and the gaps in two or more sample times that never decrease.</summary>
internal static class SampleTimes
{
    /// <summary>Returns the index of each sample that is followed by a gap.</summary>
    public static IReadOnlyList<int> GapStarts(double[] timesSeconds)
    {
        if (timesSeconds.Length < 3)
        {
            return [];
        }

        var intervals = new double[timesSeconds.Length - 1];
        var positiveIntervals = new double[timesSeconds.Length - 1];
        var count = 0;
        var shortest = double.PositiveInfinity;
        var longest = 0.0;
        for (var index = 0; index < intervals.Length; index++)
        {
            var interval = timesSeconds[index + 1] - timesSeconds[index];
            intervals[index] = interval;
            if (interval > 0)
            {
                positiveIntervals[count++] = interval;
                shortest = Math.Min(shortest, interval);
                longest = Math.Max(longest, interval);
            }
        }

        // Intervals that vary this little cannot hold a gap, so the costly median is skipped.
        if (longest - shortest <= shortest / 2)
        {
            return [];
        }

        Array.Sort(positiveIntervals, 0, count);
        var medianInterval = positiveIntervals[(count - 1) / 2];
        double Excess(int index) => index >= 0 && index < intervals.Length ? intervals[index] - medianInterval : 0;

        // A lost sample lengthens one interval by a whole period. A stamp that is merely early or late also shortens a
        // neighbouring interval, which cancels the excess.
        bool IsGap(int index)
        {
            var neighbourShortfall = Math.Min(0, Math.Min(Excess(index - 1), Excess(index + 1)));
            return Excess(index) + neighbourShortfall > medianInterval / 2;
        }

        return [.. Enumerable.Range(0, intervals.Length).Where(IsGap)];
    }

    /// <summary>Counts the samples that have the same time as the one before.</summary>
    public static int Repeats(double[] timesSeconds)
    {
        var repeats = 0;
        for (var sample = 1; sample < timesSeconds.Length; sample++)
        {
            repeats += timesSeconds[sample] == timesSeconds[sample - 1] ? 1 : 0;
        }

        return repeats;
    }

    /// <summary>
    /// Returns the mean rate over the whole span, leaving out gaps. A single interval would carry the jitter and
    /// rounding of two stamps.
    /// </summary>
    public static double RateHz(double[] timesSeconds)
    {
        var gaps = GapStarts(timesSeconds);
        var gapSeconds = gaps.Sum(start => timesSeconds[start + 1] - timesSeconds[start]);
        var spanSeconds = timesSeconds[^1] - timesSeconds[0] - gapSeconds;
        return WithoutRoundingError((timesSeconds.Length - 1 - gaps.Count) / spanSeconds);
    }

    /// <summary>
    /// Rounds a time to the nanosecond. Adding zero turns -0 into 0, which would otherwise be written with its sign.
    /// </summary>
    public static double RoundToNanosecond(double seconds) => Math.Round(seconds, 9) + 0.0;

    /// <summary>Rounds a rate to 12 digits, so that 10 Hz is 10 and not 10.000000000000002.</summary>
    public static double WithoutRoundingError(double rateHz) =>
        double.Parse(rateHz.ToString("G12", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
