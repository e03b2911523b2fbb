namespace NirsLab.Formats;

internal static class ColumnPicker
{
    /// <summary>One stream's blocks, scaled, from rows that hold other streams' channels too.</summary>
    public static IEnumerable<SampleBlock> Blocks(
        IEnumerable<double[]> rows,
        int width,
        (int Index, double Factor)[] columns,
        double[] timesSeconds
    )
    {
        var done = 0;
        foreach (var stored in rows)
        {
            var count = stored.Length / width;
            var values = new double[count * columns.Length];
            for (var sample = 0; sample < count; sample++)
            {
                for (var column = 0; column < columns.Length; column++)
                {
                    values[(sample * columns.Length) + column] =
                        stored[(sample * width) + columns[column].Index] * columns[column].Factor;
                }
            }

            yield return new SampleBlock(timesSeconds[done..(done + count)], values, columns.Length);
            done += count;
        }
    }
}
