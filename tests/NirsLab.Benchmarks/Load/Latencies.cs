namespace NirsLab.Benchmarks.Load;

/// <summary>How long samples took from their sender to a viewer. Each counts once for each viewer, also one that is drawn only as part of an interval's extremes.</summary>
internal sealed class Latencies
{
    private const double BinMs = 0.1,
        LongestMs = 60_000;

    // The last bin holds those that never arrived.
    private readonly long[] _counts = new long[(int)(LongestMs / BinMs) + 1];

    public long Count => _counts.Sum();

    /// <summary>Takes the samples that were sent between two times on the host's clock.</summary>
    /// <param name="storedSeconds">Each sample's session time, by which the frames name it.</param>
    public void Add(
        Sender sender,
        double[] storedSeconds,
        IReadOnlyList<Receipt> receipts,
        double fromSeconds,
        double toSeconds
    )
    {
        var next = 0;
        for (var sample = 0; sample < sender.SentCount && sender.SentSeconds(sample) < toSeconds; sample++)
        {
            while (
                next < receipts.Count
                && (sample >= storedSeconds.Length || receipts[next].UntilSeconds < storedSeconds[sample])
            )
            {
                next++;
            }

            if (sender.SentSeconds(sample) >= fromSeconds)
            {
                var ms =
                    next < receipts.Count
                        ? 1000 * (receipts[next].HostSeconds - sender.SentSeconds(sample))
                        : LongestMs;
                _counts[(int)Math.Min(Math.Ceiling(ms / BinMs), _counts.Length - 1)]++;
            }
        }
    }

    public double QuantileMs(double share)
    {
        var left = Math.Ceiling(share * Count);
        var bin = Array.FindIndex(_counts, count => (left -= count) <= 0);
        return bin == _counts.Length - 1 ? double.PositiveInfinity : bin * BinMs;
    }
}
