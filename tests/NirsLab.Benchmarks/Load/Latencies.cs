namespace NirsLab.Benchmarks.Load;

/// <summary>
/// Counts how long samples took from their sender to a viewer. A sample counts once for each viewer, even if it is
/// drawn only as part of an interval's extremes.
/// </summary>
internal sealed class Latencies
{
    private const double BinMs = 0.1;
    private const double MaxMs = 60_000;

    // The last bin holds the samples that never arrived.
    private readonly long[] _counts = new long[(int)(MaxMs / BinMs) + 1];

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
            var wasStored = sample < storedSeconds.Length;
            while (next < receipts.Count && (!wasStored || receipts[next].UntilSeconds < storedSeconds[sample]))
            {
                next++;
            }

            var sentSeconds = sender.SentSeconds(sample);
            if (sentSeconds >= fromSeconds)
            {
                var hasArrived = next < receipts.Count;
                var latencyMs = hasArrived ? 1000 * (receipts[next].HostSeconds - sentSeconds) : MaxMs;
                var bin = (int)Math.Min(Math.Ceiling(latencyMs / BinMs), _counts.Length - 1);
                _counts[bin]++;
            }
        }
    }

    /// <summary>Returns the time within which a share of the samples arrived, or infinity if too few did.</summary>
    public double QuantileMs(double share)
    {
        var wanted = Math.Ceiling(share * Count);
        var counted = 0L;
        for (var bin = 0; bin < _counts.Length - 1; bin++)
        {
            counted += _counts[bin];
            if (counted >= wanted)
            {
                return bin * BinMs;
            }
        }

        return double.PositiveInfinity;
    }
}
