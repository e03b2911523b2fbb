using NirsLab.Acquisition.Feed;
using NirsLab.Acquisition.Processing;

namespace NirsLab.Acquisition;

/// <summary>Hands what the devices send first to the recorder, then to processing and the viewers.</summary>
internal sealed class Intake(
    IReadOnlyList<StreamInfo> streams,
    Recorder? recorder,
    Processor processor,
    LiveFeed feed,
    Journal journal,
    SessionClock clock
)
{
    private readonly StreamWatch[] _watches = [.. streams.Select(stream => new StreamWatch(stream, clock))];

    /// <summary>An instrument's first samples come while the session is being set up, before its second 0.</summary>
    public double? FirstSeconds { get; private set; }

    public IReadOnlyList<StreamStatus> Status() => [.. _watches.Select(watch => watch.Status())];

    public void Add(Marker marker) =>
        journal.Write(new MarkerEvent(marker.OnsetSeconds, marker.DurationSeconds, marker.Label, marker.Value));

    public void Add(GapEvent gap) => journal.Write(gap);

    /// <summary>Told of each block before it is cut to the run's end.</summary>
    public void Notice(double firstSeconds) => FirstSeconds ??= firstSeconds;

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
        _watches[stream].Count(block.SampleCount);
        feed.Raw[stream].Append(block);
    }

    /// <summary>Holds a device back when the recorder's queue is full, or when a sped-up source outruns processing.</summary>
    public async ValueTask WaitForRoomAsync(CancellationToken cancellation)
    {
        while (recorder?.IsFull == true || (clock.Speed > 1 && processor.IsBusy))
        {
            await Task.Delay(10, cancellation);
        }
    }
}
