namespace NirsLab.Formats;

/// <summary>The times of a table's rows, in seconds from the file's origin. There are fewer than rows when the rest is unusable.</summary>
internal sealed record TimeAxis(double[] Seconds, double RateHz)
{
    public static TimeAxis From(
        double[] stored,
        int rows,
        double unitsPerSecond,
        string groupName,
        List<string> notices
    )
    {
        // With exactly two rows both forms fit, and rising values are taken for times.
        if (stored is [var start, var spacing] && (rows != 2 || spacing <= start))
        {
            if (!double.IsFinite(start + (rows * spacing)) || !double.IsNormal(spacing) || spacing < 0)
            {
                throw NoRate(groupName);
            }

            var even = Enumerable.Range(0, rows).Select(row => (start + (row * spacing)) / unitsPerSecond);
            return new TimeAxis([.. even], SampleTimes.WithoutRoundingError(unitsPerSecond / spacing));
        }

        // A recorder that was stopped early leaves the rows it had reserved as zeros or NaN.
        var count = Math.Min(rows, stored.Length);
        while (count > 1 && (double.IsNaN(stored[count - 1]) || (stored[count - 1] == 0 && !(stored[count - 2] < 0))))
        {
            count--;
        }

        if (count != rows || count != stored.Length)
        {
            notices.Add(
                $"{groupName} seems cut short: of {rows} rows and {stored.Length} times, the first {count} are whole and were read."
            );
        }

        var seconds = Array.ConvertAll(stored[..count], time => time / unitsPerSecond);
        for (var row = 0; row < count; row++)
        {
            if (!double.IsFinite(seconds[row]) || (row > 0 && seconds[row] < seconds[row - 1]))
            {
                throw new InputException(
                    $"The time in {groupName} runs backwards or is missing at sample {row + 1}. Export the recording again."
                );
            }
        }

        if (!(count > 1 && SampleTimes.RateHz(seconds) is var rateHz && double.IsNormal(rateHz)))
        {
            throw NoRate(groupName);
        }

        return new TimeAxis(seconds, rateHz);
    }

    private static InputException NoRate(string groupName) =>
        new($"The times in {groupName} give no sample rate. Export the recording again.");
}
