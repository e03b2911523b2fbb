namespace NirsLab.Formats;

/// <summary>Picks one stream's channels out of rows that hold other streams' channels too.</summary>
internal static class ColumnPicker
{
    /// <summary>Returns the chosen columns, scaled, as a block for each array of rows.</summary>
    public static IEnumerable<SampleBlock> Blocks(
        IEnumerable<double[]> rows,
        int width,
        ScaledColumn[] columns,
        double[] timesSeconds
    )
    {
        var firstSample = 0;
        foreach (var stored in rows)
        {
            var count = stored.Length / width;
            var values = new double[count * columns.Length];
            for (var sample = 0; sample < count; sample++)
            {
                for (var column = 0; column < columns.Length; column++)
                {
                    var (storedColumn, factor) = columns[column];
                    values[(sample * columns.Length) + column] = stored[(sample * width) + storedColumn] * factor;
                }
            }

            yield return new SampleBlock(timesSeconds[firstSample..(firstSample + count)], values, columns.Length);
            firstSample += count;
        }
    }
}
