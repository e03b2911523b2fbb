using System.Globalization;

namespace NirsLab.Devices.Instruments;

/// <summary>An instrument's first moments, from which its rate and clock are judged before a session starts. They are recorded too.</summary>
internal sealed record Opening(List<Arrival> Arrivals, double RateHz, bool IsRateMeasured)
{
    public const double HighestRateHz = 400_000;
    private const double MostValuesPerSecond = 8e6;
    private const double PatienceSeconds = 2,
        SettlingSeconds = 0.2,
        MeasuringSeconds = 2;

    public static async Task<Opening> ListenAsync(
        Link link,
        double? givenRateHz,
        double leastSeconds,
        CancellationToken cancellation
    )
    {
        var info = link.Info;
        var arrivals = new List<Arrival>();
        var began = HostClock.NowSeconds;
        var rateHz = givenRateHz ?? info.RateHz;
        if (info.Channels.Headings.Count == 0)
        {
            return new Opening(arrivals, 0, false);
        }

        var wanted = Math.Max(leastSeconds, rateHz is null ? MeasuringSeconds : SettlingSeconds);
        while (
            HostClock.NowSeconds
            < (arrivals.Find(arrival => arrival is Chunk)?.HostSeconds + wanted ?? began + PatienceSeconds)
        )
        {
            await Task.Delay(20, cancellation);
            arrivals.AddRange(link.TakeAll());
        }

        var rate = rateHz
            ?? Measured([.. arrivals.OfType<Chunk>()], info.Counts)
            ?? throw new InputException(
                $"{info.Name} does not say its sample rate, and sent too little to measure it. Start it first, or set the rate."
            );
        if (!(rate is >= 0.1 and <= HighestRateHz && rate * info.Channels.Headings.Count <= MostValuesPerSecond))
        {
            throw new InputException(
                $"{info.Name} has {info.Channels.Headings.Count} channels at {rate} Hz, which is outside what NirsLab can record."
            );
        }

        return new Opening(arrivals, rate, rateHz is null);
    }

    private static double? Measured(List<Chunk> chunks, bool counts)
    {
        // The first chunks may be a backlog.
        var steady = chunks.FindAll(chunk => chunk.HostSeconds > chunks[0].HostSeconds + SettlingSeconds);
        if (steady is not [var first, .., var last])
        {
            return null;
        }

        var rate = counts
            ? (last.Stamps[^1] - first.Stamps[^1]) / (last.HostSeconds - first.HostSeconds)
            : steady.Skip(1).Sum(chunk => chunk.Stamps.Length) / (last.Stamps[^1] - first.Stamps[^1]);
        return double.IsFinite(rate) && rate > 0
            ? double.Parse(rate.ToString("G3", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
            : null;
    }
}
