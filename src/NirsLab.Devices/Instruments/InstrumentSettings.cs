using NirsLab.Devices.Demodulation;
using NirsLab.Formats.Tables;

namespace NirsLab.Devices.Instruments;

/// <summary>Holds what all drivers of real instruments share: how to time and name what they send.</summary>
public abstract record InstrumentSettings : WaveformSettings
{
    /// <summary>The instrument stamps samples and markers this long after they happen, so this is subtracted.</summary>
    public double DelayMs { get; init; }

    /// <summary>When this is null, the instrument's own rate is used, or else the rate is measured.</summary>
    public double? RateHz { get; init; }

    /// <summary>This says what each channel holds. When it is null, the instrument's own description is used.</summary>
    public IReadOnlyList<ColumnMapping>? Map { get; init; }

    /// <summary>This is the distance of pairs whose optodes have no position.</summary>
    public double? DistanceMm { get; init; }

    public sealed override async Task<IDevice> OpenAsync(CancellationToken cancellation)
    {
        var link = await ConnectAsync(cancellation);
        try
        {
            var initial = await InitialSamples.ListenAsync(link, RateHz, minSeconds: 0, cancellation);
            return new InstrumentDevice(this, link, initial);
        }
        catch
        {
            link.Dispose();
            throw;
        }
    }

    public sealed override async Task<Waveforms> CaptureAsync(double seconds, CancellationToken cancellation)
    {
        using var link = await ConnectAsync(cancellation);
        var initial = await InitialSamples.ListenAsync(link, RateHz, seconds, cancellation);
        return new Waveforms(
            initial.RateHz,
            link.Info.Channels.Headings.Count,
            [.. initial.Arrivals.OfType<Chunk>().SelectMany(chunk => chunk.Values)]
        );
    }

    /// <summary>Connects to the instrument. This may block, so it is called on a thread of its own.</summary>
    private protected abstract Link Connect(CancellationToken cancellation);

    private Task<Link> ConnectAsync(CancellationToken cancellation)
    {
        if (DelayMs is not (>= -10_000 and <= 10_000))
        {
            throw new InputException($"The delay must be within 10,000 ms either way, not {DelayMs}.");
        }

        if (RateHz is not (null or (>= 0.1 and <= InitialSamples.MaxRateHz)))
        {
            throw new InputException(
                $"The sample rate must be from 0.1 to {InitialSamples.MaxRateHz} Hz, not {RateHz}."
            );
        }

        if (DistanceMm is not (null or (>= 1 and <= 100)))
        {
            throw new InputException($"The source-detector distance must be from 1 to 100 mm, not {DistanceMm}.");
        }

        return Task.Factory.StartNew(
            () =>
            {
                var link = Connect(cancellation);
                link.Start();
                return link;
            },
            cancellation,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
    }
}
