using NirsLab.Acquisition.Feed;
using NirsLab.Acquisition.Processing;
using NirsLab.Analysis.Events;

namespace NirsLab.Acquisition;

/// <summary>Passes the devices' samples to the recorder first, and then to processing and the viewers.</summary>
internal sealed class SampleDispatcher(
    IReadOnlyList<StreamInfo> streams,
    Recorder? recorder,
    Processor processor,
    LiveFeed feed,
    SessionEventLog eventLog,
    SessionClock clock
)
{
    private static readonly TimeSpan RoomPollInterval = TimeSpan.FromMilliseconds(10);
    private readonly Lock _gate = new();
    private readonly StreamRateMeter[] _rateMeters = [.. streams.Select(stream => new StreamRateMeter(stream, clock))];

    /// <summary>
    /// This is the time of the first sample. It is below 0 for an instrument, whose first samples come while the
    /// session is being set up.
    /// </summary>
    public double? FirstSeconds { get; private set; }

    /// <summary>This is the end of the latest sample that a device has sent, whether or not it could be kept.</summary>
    public double SentSeconds { get; private set; }

    /// <summary>This is true while a sped-up device must wait for the disk or for processing.</summary>
    public bool IsHoldingBack => clock.Speed > 1 && (recorder?.IsFull == true || processor.IsBusy);

    public IReadOnlyList<StreamStatus> Status() => [.. _rateMeters.Select(meter => meter.Status())];

    public void Add(Marker marker) =>
        eventLog.Write(new MarkerEvent(marker.OnsetSeconds, marker.DurationSeconds, marker.Label, marker.Value));

    public void Add(GapEvent gap) => eventLog.Write(gap);

    /// <summary>Notes when a block begins. It is called before the block is cut to the session's end.</summary>
    public void NoteBlockStart(double firstSeconds) => FirstSeconds ??= firstSeconds;

    public void Add(int stream, SampleBlock block)
    {
        if (block.ChannelCount != streams[stream].Channels.Count)
        {
            throw new InvalidDataException(
                $"It announced {streams[stream].Channels.Count} channels and sent {block.ChannelCount}."
            );
        }

        lock (_gate)
        {
            SentSeconds = Math.Max(SentSeconds, block.TimesSeconds[^1] + (1 / streams[stream].RateHz));
        }

        // A device in real time cannot wait, so once memory is full its samples are lost, and the file shows the gap.
        // Processing loses them too, so that the session still recomputes to the same results.
        var isLost = clock.Speed <= 1 && recorder?.IsFull == true;
        if (!isLost)
        {
            recorder?.Add(stream, block);
            processor.Add(stream, block);
        }

        _rateMeters[stream].Count(block.SampleCount);
        feed.Raw[stream].Append(block);
    }

    /// <summary>Holds a sped-up device back while it outruns the disk or processing.</summary>
    public async ValueTask WaitForRoomAsync(CancellationToken cancellation)
    {
        while (IsHoldingBack)
        {
            await Task.Delay(RoomPollInterval, cancellation);
        }
    }
}
