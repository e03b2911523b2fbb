namespace NirsLab.Devices.Instruments;

/// <summary>Stands for something that a link received, with the host's time of its arrival.</summary>
internal abstract record Arrival
{
    public double HostSeconds { get; init; } = HostClock.NowSeconds;

    /// <summary>
    /// Adding this to the sender's stamps gives the host's time, where the protocol can measure that.
    /// </summary>
    public double? Correction { get; init; }
}

/// <summary>Carries samples that arrived together, all channels of one sample after another.</summary>
/// <param name="Stamps">The sender's seconds; or sample numbers, from a link that counts.</param>
internal sealed record Chunk(double[] Stamps, double[] Values) : Arrival
{
    /// <summary>Returns a chunk whose stamps are consecutive sample numbers.</summary>
    public static Chunk Counted(long first, double[] values, int channelCount)
    {
        var stamps = Enumerable.Range(0, values.Length / channelCount).Select(sample => (double)(first + sample));
        return new Chunk([.. stamps], values);
    }
}

/// <summary>Carries a marker whose onset and duration are in the unit of the stamps.</summary>
internal sealed record SentMarker(Marker Marker) : Arrival;

/// <summary>The sender has started anew, so its stamps say nothing about the earlier ones.</summary>
internal sealed record Restart : Arrival;

/// <summary>Says that the connection is lost, or that it is back.</summary>
/// <param name="Reason">Null once it is back.</param>
/// <param name="Fault">The error, if it is a fault of ours rather than of the peer or the line.</param>
internal sealed record Outage(string? Reason, Exception? Fault = null) : Arrival
{
    public bool IsOver => Reason is null;
}
