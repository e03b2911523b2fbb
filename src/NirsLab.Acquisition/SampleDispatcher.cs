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
    private readonly StreamRateMeter[] _rateMeters = [.. streams.Select(stream => new StreamRateMeter(stream, clock))];

    /// <summary>
    /// This is the time of the first sample. It is below 0 for an instrument, whose first samples come while the
    /// session is being set up.
    /// </summary>
    public double? FirstSeconds { get; private set; }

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

        recorder?.Add(stream, block);
        processor.Add(stream, block);
        _rateMeters[stream].Count(block.SampleCount);
        feed.Raw[stream].Append(block);
    }

    /// <summary>
    /// Holds a device back when the recorder's queue is full, or when a sped-up device outruns processing.
    /// </summary>
    public async ValueTask WaitForRoomAsync(CancellationToken cancellation)
    {
        while (recorder?.IsFull == true || (clock.Speed > 1 && processor.IsBusy))
        {
            await Task.Delay(RoomPollInterval, cancellation);
        }
    }
}
