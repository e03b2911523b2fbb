using System.Net;
using NirsLab.Devices.Instruments;
using NirsLab.Formats;

namespace NirsLab.Devices.FieldTrip;

/// <summary>Follows a FieldTrip buffer from its newest sample. After a lost connection it fetches what the ring still holds.</summary>
internal sealed class FieldTripLink : Link
{
    private const uint WaitMilliseconds = 100;
    private const int MostValuesPerRead = 1 << 20;
    private static readonly TimeSpan HeaderPatience = TimeSpan.FromSeconds(3);

    private readonly EndPoint _server;
    private readonly FieldTripHeader _header;
    private Wire _wire;
    private FieldTripClient _client;
    private uint _nextSample;
    private uint _nextEvent;
    private bool _wasEmptied;

    public FieldTripLink(EndPoint server, CancellationToken cancellation)
    {
        _server = server;
        _wire = Wire.Connect(server, cancellation);
        _client = new FieldTripClient(_wire);
        try
        {
            var header = _client.Header();
            var wasThere = header is not null;
            for (
                var waited = TimeSpan.Zero;
                header is null && waited < HeaderPatience && !cancellation.WaitHandle.WaitOne(100);
                waited += TimeSpan.FromMilliseconds(100)
            )
            {
                header = _client.Header();
            }

            _header = header ?? throw new IOException("nothing has been written to it");
            (_nextSample, _nextEvent) = wasThere ? (_header.Samples, _header.Events) : (0, 0);
        }
        catch
        {
            _wire.Dispose();
            throw;
        }

        var map = ChannelMap.Named(_header.Names);
        Info = new LinkInfo("FieldTrip buffer", "FieldTrip", map, _header.RateHz, Counts: true);
    }

    public override LinkInfo Info { get; }

    protected override void Read(CancellationToken closing)
    {
        using var abort = closing.Register(_wire.Dispose);
        while (true)
        {
            if (
                _client.Wait(_nextSample, _nextEvent, WaitMilliseconds) is not var (samples, events)
                || samples < _nextSample
            )
            {
                _wasEmptied = true;
                throw new IOException("it was emptied");
            }

            var heardAt = HostClock.NowSeconds;
            while (_nextSample < samples)
            {
                var end = (uint)Math.Min(samples, _nextSample + (long)(MostValuesPerRead / _header.Names.Length));
                if (_client.Samples(_nextSample, end - 1, _header) is { } values)
                {
                    for (var index = 0; index < values.Length; index++)
                    {
                        values[index] *= _header.Resolutions[index % _header.Resolutions.Length];
                    }

                    Emit(Chunk.Counted(_nextSample, values, _header.Names.Length) with { HostSeconds = heardAt });
                    _nextSample = end;
                }
                else
                {
                    // Overrun: the skipped sample numbers show as a gap.
                    _nextSample = Oldest(_nextSample, samples, sample =>
                        _client.Samples(sample, sample, _header) is not null
                    );
                }
            }

            ReadEvents(events);
        }
    }

    protected override void Reconnect(CancellationToken closing)
    {
        _client = new FieldTripClient(_wire = Wire.Connect(_server, closing));
        using var abort = closing.Register(_wire.Dispose);
        var header = _client.Header();
        _wasEmptied |= !(header?.Samples >= _nextSample);
        if (
            header is null
            || header.RateHz != _header.RateHz
            || header.DataType != _header.DataType
            || !header.Names.SequenceEqual(_header.Names)
            || !header.Resolutions.SequenceEqual(_header.Resolutions)
        )
        {
            _wasEmptied = true;
            throw new IOException("it is not back with the same channels");
        }

        if (_wasEmptied)
        {
            _nextSample = 0;
            _nextEvent = 0;
            _wasEmptied = false;
            Emit(new Restart());
        }
    }

    protected override void Close() => _wire.Dispose();

    /// <summary>The protocol does not tell the size of its rings, so the oldest entry that is left is found by halving.</summary>
    private static uint Oldest(uint gone, uint end, Func<uint, bool> isHeld)
    {
        while (end - gone > 1)
        {
            var middle = gone + ((end - gone) / 2);
            (gone, end) = isHeld(middle) ? (gone, middle) : (middle, end);
        }

        return end;
    }

    private void ReadEvents(uint count)
    {
        _nextEvent = count < _nextEvent ? 0 : _nextEvent;
        while (_nextEvent < count)
        {
            if (_client.Events(_nextEvent, count - 1) is { } markers)
            {
                markers.ForEach(marker => Emit(new SentMarker(marker)));
                _nextEvent = count;
            }
            else
            {
                var oldest = Oldest(_nextEvent, count, index => _client.Events(index, index) is not null);
                Emit(new Outage($"{oldest - _nextEvent} of its events were overwritten before they could be read"));
                Emit(new Outage(null));
                _nextEvent = oldest;
            }
        }
    }
}
