using NirsLab.Devices.Demodulation;
using NirsLab.Formats.Tables;

namespace NirsLab.Devices.Instruments;

/// <summary>What all drivers of real instruments share: how to time and name what they send.</summary>
public abstract record InstrumentSettings : WaveformSettings
{
    /// <summary>How long after the event a sample or marker gets its time. It is taken off.</summary>
    public double DelayMs { get; init; }

    /// <summary>Null to go by the instrument's own word, or else to measure it.</summary>
    public double? RateHz { get; init; }

    /// <summary>What each channel holds; null to go by the instrument's own description.</summary>
    public IReadOnlyList<ColumnMapping>? Map { get; init; }

    /// <summary>For pairs whose optodes have no position.</summary>
    public double? DistanceMm { get; init; }

    internal sealed override async Task<IDevice> OpenAsync(CancellationToken cancellation)
    {
        var link = await ConnectAsync(cancellation);
        try
        {
            return new InstrumentDevice(this, link, await Opening.ListenAsync(link, RateHz, 0, cancellation));
        }
        catch
        {
            link.Dispose();
            throw;
        }
    }

    internal sealed override async Task<Waveforms> CaptureAsync(double seconds, CancellationToken cancellation)
    {
        using var link = await ConnectAsync(cancellation);
        var opening = await Opening.ListenAsync(link, RateHz, seconds, cancellation);
        return new Waveforms(
            opening.RateHz,
            link.Info.Channels.Headings.Count,
            [.. opening.Arrivals.OfType<Chunk>().SelectMany(chunk => chunk.Values)]
        );
    }

    /// <summary>May block.</summary>
    private protected abstract Link Connect(CancellationToken cancellation);

    private Task<Link> ConnectAsync(CancellationToken cancellation)
    {
        if (DelayMs is not (>= -10_000 and <= 10_000))
        {
            throw new InputException($"The delay must be within 10,000 ms either way, not {DelayMs}.");
        }

        if (RateHz is not (null or (>= 0.1 and <= Opening.HighestRateHz)))
        {
            throw new InputException($"The sample rate must be from 0.1 to {Opening.HighestRateHz} Hz, not {RateHz}.");
        }

        if (DistanceMm is not (null or (>= 1 and <= 100)))
        {
            throw new InputException($"The source-detector distance must be from 1 to 100 mm, not {DistanceMm}.");
        }

        return Task.Factory.StartNew(
            () => Connect(cancellation).Started(),
            cancellation,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
    }
}
