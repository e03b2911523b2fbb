namespace NirsLab.Formats;

/// <summary>
/// Holds the times of a table's rows, in seconds from the file's origin. There are fewer times than rows when the last
/// rows are unusable.
/// </summary>
internal sealed record TimeAxis(double[] Seconds, double RateHz)
{
    /// <summary>Reads a time array that holds either a time for each row, or only the start and the spacing.</summary>
    public static TimeAxis From(
        double[] stored,
        int rows,
        double unitsPerSecond,
        string groupName,
        List<string> notices
    )
    {
        // With exactly two rows either form is possible. Two rising values are then read as times.
        if (stored is [var start, var spacing] && (rows != 2 || spacing <= start))
        {
            return EvenlySpaced(start, spacing, rows, unitsPerSecond, groupName);
        }

        var count = CountWrittenRows(stored, rows);
        if (count != rows || count != stored.Length)
        {
            notices.Add(
                $"{groupName} seems cut short: of {rows} rows and {stored.Length} times, "
                    + $"the first {count} are whole and were read."
            );
        }

        var seconds = Array.ConvertAll(stored[..count], time => time / unitsPerSecond);
        for (var row = 0; row < count; row++)
        {
            var runsBackwards = row > 0 && seconds[row] < seconds[row - 1];
            if (!double.IsFinite(seconds[row]) || runsBackwards)
            {
                throw new InputException(
                    $"The time in {groupName} runs backwards or is missing at sample {row + 1}. "
                        + "Export the recording again."
                );
            }
        }

        var rateHz = count > 1 ? SampleTimes.RateHz(seconds) : double.NaN;
        if (!double.IsNormal(rateHz))
        {
            throw NoRate(groupName);
        }

        return new TimeAxis(seconds, rateHz);
    }

    private static TimeAxis EvenlySpaced(
        double start,
        double spacing,
        int rows,
        double unitsPerSecond,
        string groupName
    )
    {
        var end = start + (rows * spacing);
        if (!double.IsFinite(end) || !double.IsNormal(spacing) || spacing < 0)
        {
            throw NoRate(groupName);
        }

        var seconds = Enumerable.Range(0, rows).Select(row => (start + (row * spacing)) / unitsPerSecond);
        return new TimeAxis([.. seconds], SampleTimes.WithoutRoundingError(unitsPerSecond / spacing));
    }

    // A recorder that was stopped early leaves the rows it had reserved as zeros or NaN.
    private static int CountWrittenRows(double[] stored, int rows)
    {
        var count = Math.Min(rows, stored.Length);
        while (count > 1)
        {
            var last = stored[count - 1];
            var followsNegativeTime = stored[count - 2] < 0;
            var isUnwritten = double.IsNaN(last) || (last == 0 && !followsNegativeTime);
            if (!isUnwritten)
            {
                break;
            }

            count--;
        }

        return count;
    }

    private static InputException NoRate(string groupName) =>
        new($"The times in {groupName} give no sample rate. Export the recording again.");
}
