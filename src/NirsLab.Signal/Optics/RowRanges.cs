namespace NirsLab.Signal.Optics;

/// <summary>Shares a long block between the cores, for work in which no sample depends on another.</summary>
internal static class RowRanges
{
    // For fewer values than this, starting another thread costs more than it saves.
    private const int ValuesPerRange = 1 << 18;

    public static bool IsWorthSharing(SampleBlock block) => block.Values.Length >= 2 * ValuesPerRange;

    /// <summary>Does the work on each range of the block's samples, on every core.</summary>
    /// <param name="work">The work to do, which is given a range's first sample and the one after its last.</param>
    public static void InParallel(SampleBlock block, Action<int, int> work)
    {
        var ranges = Math.Max(1, block.Values.Length / ValuesPerRange);
        int Start(long range) => (int)(range * block.SampleCount / ranges);

        Parallel.For(0, ranges, range => work(Start(range), Start(range + 1)));
    }
}
