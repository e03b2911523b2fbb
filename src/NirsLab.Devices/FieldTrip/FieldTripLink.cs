using System.Net;
using NirsLab.Devices.Instruments;
using NirsLab.Formats;

namespace NirsLab.Devices.FieldTrip;

/// <summary>
/// Reads a FieldTrip buffer from its newest sample onwards. After a lost connection it fetches the missed samples that
/// the ring buffer still holds.
/// </summary>
internal sealed class FieldTripLink : Link
{
    private const uint WaitMilliseconds = 100;
    private const int MaxValuesPerRead = 1 << 20;
    private static readonly TimeSpan HeaderTimeout = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan HeaderPollInterval = TimeSpan.FromMilliseconds(100);

    private readonly EndPoint _server;
    private readonly FieldTripHeader _header;
    private PeerStream _peer;
    private FieldTripClient _client;
    private uint _nextSample;
    private uint _nextEvent;
    private bool _wasEmptied;

    public FieldTripLink(EndPoint server, CancellationToken cancellation)
    {
        _server = server;
        _peer = PeerStream.Connect(server, cancellation);
        _client = new FieldTripClient(_peer);
        try
        {
            if (_client.Header() is { } header)
            {
                _header = header;
                _nextSample = header.Samples;
                _nextEvent = header.Events;
            }
            else
            {
                // An acquisition that is only just starting is read from its first sample.
                _header = WaitForHeader(cancellation);
            }
        }
        catch
        {
            _peer.Dispose();
            throw;
        }

        var map = ChannelMap.Named(_header.Names);
        Info = new LinkInfo("FieldTrip buffer", "FieldTrip", map, _header.RateHz, StampsAreSampleNumbers: true);
    }

    public override LinkInfo Info { get; }

    protected override void Read(CancellationToken closing)
    {
        using var abort = closing.Register(_peer.Dispose);
        while (true)
        {
            var counts = _client.Wait(_nextSample, _nextEvent, WaitMilliseconds);
            if (counts is null || counts.Samples < _nextSample)
            {
                _wasEmptied = true;
                throw new IOException("it was emptied");
            }

            ReadSamples(counts.Samples);
            ReadEvents(counts.Events);
        }
    }

    protected override void Reconnect(CancellationToken closing)
    {
        _peer = PeerStream.Connect(_server, closing);
        _client = new FieldTripClient(_peer);
        using var abort = closing.Register(_peer.Dispose);
        var header = _client.Header();

        if (header is null || !HasSameChannels(header))
        {
            _wasEmptied = true;
            throw new IOException("it is not back with the same channels");
        }

        if (_wasEmptied || header.Samples < _nextSample)
        {
            _nextSample = 0;
            _nextEvent = 0;
            _wasEmptied = false;
            Emit(new Restart());
        }
    }

    protected override void Close() => _peer.Dispose();

    /// <summary>
    /// Finds the oldest entry that a ring buffer still holds. It uses a binary search, since the protocol does not tell
    /// the ring's size.
    /// </summary>
    private static uint FindOldestHeld(uint overwritten, uint end, Func<uint, bool> isHeld)
    {
        while (end - overwritten > 1)
        {
            var middle = overwritten + ((end - overwritten) / 2);
            if (isHeld(middle))
            {
                end = middle;
            }
            else
            {
                overwritten = middle;
            }
        }

        return end;
    }

    private bool HasSameChannels(FieldTripHeader other) =>
        other.RateHz == _header.RateHz
        && other.DataType == _header.DataType
        && other.Names.SequenceEqual(_header.Names)
        && other.Resolutions.SequenceEqual(_header.Resolutions);

    private FieldTripHeader WaitForHeader(CancellationToken cancellation)
    {
        for (var waited = TimeSpan.Zero; waited < HeaderTimeout; waited += HeaderPollInterval)
        {
            var isCancelled = cancellation.WaitHandle.WaitOne(HeaderPollInterval);
            if (isCancelled)
            {
                break;
            }

            if (_client.Header() is { } header)
            {
                return header;
            }
        }

        throw new IOException("nothing has been written to it");
    }

    private void ReadSamples(uint count)
    {
        bool IsHeld(uint sample) => _client.Samples(sample, sample, _header) is not null;

        var arrivalSeconds = HostClock.NowSeconds;
        var channelCount = _header.Names.Length;
        while (_nextSample < count)
        {
            var end = (uint)Math.Min(count, _nextSample + (long)(MaxValuesPerRead / channelCount));
            if (_client.Samples(_nextSample, end - 1, _header) is not { } values)
            {
                // The ring was overrun. The sample numbers that are skipped show as a gap.
                _nextSample = FindOldestHeld(_nextSample, count, IsHeld);
                continue;
            }

            for (var index = 0; index < values.Length; index++)
            {
                values[index] *= _header.Resolutions[index % channelCount];
            }

            Emit(Chunk.Counted(_nextSample, values, channelCount) with { HostSeconds = arrivalSeconds });
            _nextSample = end;
        }
    }

    private void ReadEvents(uint count)
    {
        if (count < _nextEvent)
        {
            // The buffer's events were flushed.
            _nextEvent = 0;
        }
        while (_nextEvent < count)
        {
            if (_client.Events(_nextEvent, count - 1) is { } markers)
            {
                foreach (var marker in markers)
                {
                    Emit(new SentMarker(marker));
                }
                _nextEvent = count;
            }
            else
            {
                var oldest = FindOldestHeld(_nextEvent, count, index => _client.Events(index, index) is not null);
                Emit(new Outage($"{oldest - _nextEvent} of its events were overwritten before they could be read"));
                Emit(Outage.Over());
                _nextEvent = oldest;
            }
        }
    }
}
