namespace NirsLab.Devices.Instruments;

/// <summary>Something that a link received, with the host's time of that.</summary>
internal abstract record Arrival
{
    public double HostSeconds { get; init; } = HostClock.NowSeconds;

    /// <summary>What turns the sender's stamps into the host's time, where the protocol can measure that.</summary>
    public double? Correction { get; init; }
}

/// <param name="Stamps">The sender's seconds; or sample numbers, from a link that counts.</param>
internal sealed record Chunk(double[] Stamps, double[] Values) : Arrival
{
    public static Chunk Counted(long first, double[] values, int channelCount) =>
        new([.. Enumerable.Range(0, values.Length / channelCount).Select(sample => (double)(first + sample))], values);
}

/// <summary>Its onset and duration are in the unit of the stamps.</summary>
internal sealed record SentMarker(Marker Marker) : Arrival;

/// <summary>The sender has started anew, so its stamps say nothing about the earlier ones.</summary>
internal sealed record Restart : Arrival;

/// <param name="Reason">Null once it is back.</param>
internal sealed record Outage(string? Reason) : Arrival;
