using NirsLab.Devices.Instruments;

namespace NirsLab.Devices.Lsl;

/// <summary>Publishes a device's raw streams and markers.</summary>
internal sealed class LslRelay : IDisposable
{
    private readonly IDevice _device;
    private readonly List<LslOutlet> _outlets = [];
    private readonly int _main;

    public LslRelay(IDevice device, string name, LslScope scope)
    {
        _device = device;
        _main = Math.Max(0, device.Info.Streams.ToList().FindIndex(stream => stream.IsOptical));
        try
        {
            _outlets.AddRange(
                device.Info.Streams.Select(
                    (stream, index) =>
                        new LslOutlet(
                            LslDescription.Of(
                                index == _main ? name : $"{name}-{stream.Name}",
                                stream,
                                device.Info.Montage
                            ),
                            scope
                        )
                )
            );
            _outlets.AddRange(
                device.Info.KnownMarkers is [_, ..]
                    ? [new LslOutlet(LslDescription.OfMarkers($"{name}-Markers"), scope)]
                    : []
            );
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public IEnumerable<string> Names => _outlets.Select(outlet => outlet.Info.Name);

    public async Task RunAsync(double limitSeconds, bool waitsForReceiver, CancellationToken cancellation)
    {
        while (waitsForReceiver && !_outlets[_main].HasReceiver)
        {
            await Task.Delay(10, cancellation);
        }

        // A receiver opens its streams one after another.
        for (
            var waited = 0;
            waitsForReceiver && waited < 200 && !_outlets.TrueForAll(outlet => outlet.HasReceiver);
            waited++
        )
        {
            await Task.Delay(10, cancellation);
        }

        var ended = new HashSet<int>();
        var clock = new SessionClock(TimeProvider.System);
        double OnHost(double seconds) => HostClock.OriginOf(clock) + seconds;
        await foreach (var output in _device.ReadAsync(new DeviceContext(clock, 1, _ => null), cancellation))
        {
            if (output is MarkerOutput { Marker: var marker } && marker.OnsetSeconds < limitSeconds)
            {
                _outlets[^1].Push(marker.Label, OnHost(marker.OnsetSeconds));
            }
            else if (output is SamplesOutput { Block: var block, Stream: var stream })
            {
                _outlets[stream].Push(block.Slice(0, block.CountBefore(limitSeconds)), OnHost);
                if (
                    block.TimesSeconds[^1] >= limitSeconds
                    && (
                        (ended.Add(stream) && ended.Count == _device.Info.Streams.Count)
                        || block.TimesSeconds[0] > limitSeconds + 1
                    )
                )
                {
                    return;
                }
            }
        }
    }

    public void Dispose() => Parallel.ForEach(_outlets, outlet => outlet.Dispose());
}
