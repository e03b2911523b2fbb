using System.Globalization;

namespace NirsLab.Devices.Instruments;

/// <summary>
/// Holds an instrument's first samples, from which its rate and clock are judged before a session starts. These samples
/// are also recorded in the session.
/// </summary>
internal sealed record InitialSamples(List<Arrival> Arrivals, double RateHz, bool IsRateMeasured)
{
    public const double MaxRateHz = 400_000;
    private const double MaxValuesPerSecond = 8e6;
    private const double MinRateHz = 0.1;
    private const double FirstSampleTimeoutSeconds = 2;
    private const double SettlingSeconds = 0.2;
    private const double MeasuringSeconds = 2;
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(20);

    /// <summary>Collects what a link receives at first, and determines the sample rate.</summary>
    public static async Task<InitialSamples> ListenAsync(
        Link link,
        double? givenRateHz,
        double minSeconds,
        CancellationToken cancellation
    )
    {
        var info = link.Info;
        var arrivals = new List<Arrival>();
        var startSeconds = HostClock.NowSeconds;
        var rateHz = givenRateHz ?? info.RateHz;
        if (info.Channels.Headings.Count == 0)
        {
            return new InitialSamples(arrivals, RateHz: 0, IsRateMeasured: false);
        }

        var listeningSeconds = Math.Max(minSeconds, rateHz is null ? MeasuringSeconds : SettlingSeconds);
        double EndSeconds()
        {
            var firstChunk = arrivals.Find(arrival => arrival is Chunk);
            return firstChunk is null
                ? startSeconds + FirstSampleTimeoutSeconds
                : firstChunk.HostSeconds + listeningSeconds;
        }

        while (HostClock.NowSeconds < EndSeconds())
        {
            await Task.Delay(PollInterval, cancellation);
            arrivals.AddRange(link.Drain());
        }

        var knownOrMeasuredHz = rateHz ?? MeasureRate([.. arrivals.OfType<Chunk>()], info.StampsAreSampleNumbers);
        if (knownOrMeasuredHz is not { } rate)
        {
            throw new InputException(
                $"{info.Name} does not say its sample rate, and sent too little to measure it. "
                    + "Start it first, or set the rate."
            );
        }

        var canRecord =
            rate is >= MinRateHz and <= MaxRateHz && rate * info.Channels.Headings.Count <= MaxValuesPerSecond;
        if (!canRecord)
        {
            throw new InputException(
                $"{info.Name} has {info.Channels.Headings.Count} channels at {rate} Hz, "
                    + "which is outside what NirsLab can record."
            );
        }

        return new InitialSamples(arrivals, rate, IsRateMeasured: rateHz is null);
    }

    /// <summary>Returns the sample rate to three digits, or null if too little has arrived.</summary>
    private static double? MeasureRate(List<Chunk> chunks, bool stampsAreSampleNumbers)
    {
        // The first chunks may be a backlog.
        var steady = chunks.FindAll(chunk => chunk.HostSeconds > chunks[0].HostSeconds + SettlingSeconds);
        if (steady is not [var first, .., var last])
        {
            return null;
        }

        var stampSpan = last.Stamps[^1] - first.Stamps[^1];
        var rate = stampsAreSampleNumbers
            ? stampSpan / (last.HostSeconds - first.HostSeconds)
            : steady.Skip(1).Sum(chunk => chunk.Stamps.Length) / stampSpan;
        if (!double.IsFinite(rate) || rate <= 0)
        {
            return null;
        }

        var threeDigits = rate.ToString("G3", CultureInfo.InvariantCulture);
        return double.Parse(threeDigits, CultureInfo.InvariantCulture);
    }
}
