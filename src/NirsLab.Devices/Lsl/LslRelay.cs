using NirsLab.Devices.Instruments;

namespace NirsLab.Devices.Lsl;

/// <summary>Publishes a device's raw streams and markers.</summary>
public sealed class LslRelay : IDisposable
{
    // A receiver opens its streams one by one. After it opens the main one, we poll this many times for the rest.
    private const int MaxPollsForOtherReceivers = 200;

    // If one stream stops sending, the others end this long after the time limit.
    private const double MaxOverrunSeconds = 1;
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(10);
    private readonly IDevice _device;

    // There is one outlet for each stream, in order, and then one for the markers if the device has any.
    private readonly List<LslOutlet> _outlets = [];
    private readonly int _mainStream;

    /// <summary>Opens the outlets. No sample is sent until <see cref="RunAsync"/>.</summary>
    public LslRelay(IDevice device, string name, LslScope scope)
    {
        _device = device;
        _mainStream = Math.Max(0, device.Info.Streams.ToList().FindIndex(stream => stream.IsOptical));
        try
        {
            foreach (var (index, stream) in device.Info.Streams.Index())
            {
                var streamName = index == _mainStream ? name : $"{name}-{stream.Name}";
                _outlets.Add(LslOutlet.Open(LslDescription.Of(streamName, stream, device.Info.Montage), scope));
            }

            if (device.Info.KnownMarkers is { Count: > 0 })
            {
                _outlets.Add(LslOutlet.Open(LslDescription.OfMarkers($"{name}-Markers"), scope));
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public IEnumerable<string> Names => _outlets.Select(outlet => outlet.Info.Name);

    /// <summary>Sends the device's samples and markers in real time, until it ends or reaches a time limit.</summary>
    public async Task RunAsync(double limitSeconds, bool waitsForReceiver, CancellationToken cancellation)
    {
        if (waitsForReceiver)
        {
            await WaitForReceiverAsync(cancellation);
        }

        var endedStreams = new HashSet<int>();
        var clock = new SessionClock(TimeProvider.System);
        double ToHostSeconds(double seconds) => HostClock.OriginOf(clock) + seconds;

        var context = new DeviceContext(clock, Seed: 1, TaskAt: _ => null);
        await foreach (var output in _device.ReadAsync(context, cancellation))
        {
            if (output is MarkerOutput { Marker: var marker } && marker.OnsetSeconds < limitSeconds)
            {
                _outlets[^1].Push(marker.Label, ToHostSeconds(marker.OnsetSeconds));
            }
            else if (output is SamplesOutput { Block: var block, Stream: var stream })
            {
                _outlets[stream].Push(block.Slice(0, block.CountBefore(limitSeconds)), ToHostSeconds);
                if (block.TimesSeconds[^1] >= limitSeconds)
                {
                    endedStreams.Add(stream);
                }

                var haveAllEnded = endedStreams.Count == _device.Info.Streams.Count;
                if (haveAllEnded || block.TimesSeconds[0] > limitSeconds + MaxOverrunSeconds)
                {
                    return;
                }
            }
        }
    }

    public void Dispose() => Parallel.ForEach(_outlets, outlet => outlet.Dispose());

    private async Task WaitForReceiverAsync(CancellationToken cancellation)
    {
        while (!_outlets[_mainStream].HasReceiver)
        {
            await Task.Delay(PollInterval, cancellation);
        }

        for (var poll = 0; poll < MaxPollsForOtherReceivers; poll++)
        {
            if (_outlets.TrueForAll(outlet => outlet.HasReceiver))
            {
                return;
            }

            await Task.Delay(PollInterval, cancellation);
        }
    }
}
