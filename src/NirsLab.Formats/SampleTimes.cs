using System.Globalization;

namespace NirsLab.Formats;

/// <summary>The rate and the gaps of two or more sample times that never fall.</summary>
internal static class SampleTimes
{
    /// <summary>The samples that are followed by a gap.</summary>
    public static IReadOnlyList<int> GapStarts(double[] timesSeconds)
    {
        if (timesSeconds.Length < 3)
        {
            return [];
        }

        var intervals = new double[timesSeconds.Length - 1];
        var positive = new double[timesSeconds.Length - 1];
        var count = 0;
        var shortest = double.PositiveInfinity;
        var longest = 0.0;
        for (var index = 0; index < intervals.Length; index++)
        {
            var interval = intervals[index] = timesSeconds[index + 1] - timesSeconds[index];
            if (interval > 0)
            {
                positive[count++] = interval;
                shortest = Math.Min(shortest, interval);
                longest = Math.Max(longest, interval);
            }
        }

        // Steady times need no median.
        if (longest - shortest <= shortest / 2)
        {
            return [];
        }

        Array.Sort(positive, 0, count);
        var usual = positive[(count - 1) / 2];
        double Excess(int index) => index >= 0 && index < intervals.Length ? intervals[index] - usual : 0;

        // One lost sample adds a whole period. A stamp that is merely early or late is made up for by its neighbour.
        return
        [
            .. Enumerable
                .Range(0, intervals.Length)
                .Where(index =>
                    Excess(index) + Math.Min(0, Math.Min(Excess(index - 1), Excess(index + 1))) > usual / 2
                ),
        ];
    }

    /// <summary>How many samples have the time of the one before.</summary>
    public static int Repeats(double[] timesSeconds)
    {
        var repeats = 0;
        for (var sample = 1; sample < timesSeconds.Length; sample++)
        {
            repeats += timesSeconds[sample] == timesSeconds[sample - 1] ? 1 : 0;
        }

        return repeats;
    }

    /// <summary>From the whole span less its gaps, since any single interval carries the jitter and rounding of two stamps.</summary>
    public static double RateHz(double[] timesSeconds)
    {
        var gaps = GapStarts(timesSeconds);
        var spanSeconds =
            timesSeconds[^1] - timesSeconds[0] - gaps.Sum(start => timesSeconds[start + 1] - timesSeconds[start]);
        return WithoutRoundingError((timesSeconds.Length - 1 - gaps.Count) / spanSeconds);
    }

    /// <summary>So that 10 Hz is 10, and not 10.000000000000002.</summary>
    public static double WithoutRoundingError(double rateHz) =>
        double.Parse(rateHz.ToString("G12", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
