namespace NirsLab.Devices.Instruments;

/// <summary>Represents something that a link received, with the host's time of its arrival.</summary>
internal abstract record Arrival
{
    public double HostSeconds { get; init; } = HostClock.NowSeconds;

    /// <summary>
    /// Adding this to the sender's timestamps gives the host's time. It is null if the protocol cannot measure the
    /// offset between the two clocks.
    /// </summary>
    public double? ClockOffsetSeconds { get; init; }
}

/// <summary>Carries samples that arrived together. The values are interleaved, one sample after another.</summary>
/// <param name="Stamps">
/// Each sample's time on the sender's clock in seconds, or its number if the protocol has no clock.
/// </param>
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

/// <summary>Says that the sender has restarted, so its new stamps are unrelated to the earlier ones.</summary>
internal sealed record Restart : Arrival;

/// <summary>Says that the connection is lost, or that it is back.</summary>
/// <param name="Reason">Why the connection was lost, or null when it is back.</param>
/// <param name="Fault">
/// The exception, if it points to a bug in NirsLab and not to the instrument or the connection.
/// </param>
internal sealed record Outage(string? Reason, Exception? Fault = null) : Arrival
{
    public bool IsOver => Reason is null;

    /// <summary>Says that the connection is back.</summary>
    public static Outage Over() => new(Reason: null);
}
