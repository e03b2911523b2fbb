using System.Net;
using System.Text;
using NirsLab.Devices.Instruments;
using NirsLab.Formats;

namespace NirsLab.Devices.Lsl;

/// <summary>Receives one LSL stream, as an inlet does, and finds it again when its sender restarts.</summary>
internal sealed class LslLink : Link
{
    private const int MaxDescriptionBytes = 16 << 20;
    private const int MaxLabelLength = 1000;
    private const double QuietSeconds = 1.5;
    private const double MaxUnstampedSeconds = 2;

    private readonly LslScope _scope;
    private readonly List<LslSample> _received = [];
    private LslInfo _stream;
    private PeerStream? _peer;
    private LslFeed? _feed;
    private LslClock? _clock;
    private double _lastArrivalSeconds;
    private string? _latestLabel;

    public LslLink(LslInfo stream, LslScope scope, CancellationToken cancellation)
    {
        _stream = stream;
        _scope = scope;
        Info = new LinkInfo(
            $"LSL stream '{Printable(stream.Name)}'",
            Printable(stream.Name),
            ChannelsOf(stream, cancellation),
            stream.RateHz > 0 ? stream.RateHz : null,
            StampsAreSampleNumbers: false
        );
        try
        {
            Subscribe(cancellation);
        }
        catch
        {
            Close();
            throw;
        }
    }

    public override LinkInfo Info { get; }

    protected override void Read(CancellationToken closing)
    {
        using var reading = CancellationTokenSource.CreateLinkedTokenSource(closing);
        using var abort = reading.Token.Register(_peer!.Dispose);
        var watchdog = Task.Factory.StartNew(
            () => WatchForRestart(reading),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        _peer.Drained = EmitReceived;
        _peer.Stream.ReadTimeout = Timeout.Infinite;
        try
        {
            while (true)
            {
                var hadStamp = _feed!.HasStamp;
                var sample = _feed.Next();
                if (!hadStamp && _feed.HasStamp)
                {
                    RestampBefore(sample.Stamp);
                }

                _received.Add(sample);
            }
        }
        catch (Exception) when (reading.IsCancellationRequested && !closing.IsCancellationRequested)
        {
            throw new IOException("its sender has restarted");
        }
        finally
        {
            EmitReceived();
            reading.Cancel();
            watchdog.Wait(CancellationToken.None);
        }
    }

    protected override void Reconnect(CancellationToken closing)
    {
        var found = FindAgain(closing) ?? throw new IOException("it is not back");
        if (found.Uid != _stream.Uid)
        {
            // A restarted stream with different channels would be stored under the old channels' names.
            if (!ChannelsOf(found, closing).Headings.SequenceEqual(Info.Channels.Headings))
            {
                throw new IOException("it is back with other channels");
            }

            _stream = found;
            Emit(new Restart());
        }

        Subscribe(closing);
    }

    protected override void Close()
    {
        _peer?.Dispose();
        _clock?.Dispose();
    }

    private static string Printable(string text) =>
        string.Concat(text.Take(MaxLabelLength).Select(letter => char.IsControl(letter) ? ' ' : letter)).Trim();

    private static PeerStream SendRequest(LslInfo stream, string request, CancellationToken cancellation)
    {
        var peer = PeerStream.Connect(new IPEndPoint(stream.Address, stream.DataPort), cancellation);
        peer.Stream.Write(Encoding.UTF8.GetBytes(request));
        return peer;
    }

    private static ChannelMap ChannelsOf(LslInfo stream, CancellationToken cancellation)
    {
        if (stream.IsMarkers)
        {
            return new ChannelMap([], []);
        }

        using var peer = SendRequest(stream, "LSL:fullinfo\r\n", cancellation);
        using var abort = cancellation.Register(peer.Dispose);
        var xml = Encoding.UTF8.GetString(peer.Rest(MaxDescriptionBytes));
        return ChannelMap.Described(LslInfo.Parse(xml).ToElement(), stream.ChannelCount);
    }

    private void Subscribe(CancellationToken cancellation)
    {
        _clock = new LslClock();
        _clock.Start(_stream, _scope);
        _peer = SendRequest(_stream, LslFeed.Request(_stream), cancellation);
        using var abort = cancellation.Register(_peer.Dispose);
        _feed = new LslFeed(_peer, _stream);
        _lastArrivalSeconds = HostClock.NowSeconds;
    }

    /// <summary>
    /// Finds the same stream if it still answers, or else the only stream with the same name, format and origin.
    /// </summary>
    private LslInfo? FindAgain(CancellationToken cancellation)
    {
        static (string, string, string, int, string, double, string) Identity(LslInfo info) =>
            (info.Name, info.Type, info.SourceId, info.ChannelCount, info.Format, info.RateHz, info.Hostname);
        var alike = LslResolver.Find(
            _scope,
            info => Identity(info) == Identity(_stream),
            LslResolver.WaveSeconds,
            stopsEarly: true,
            cancellation
        );
        if (alike.Count == 1)
        {
            return alike[0];
        }

        return alike.Find(info => info.Uid == _stream.Uid);
    }

    /// <summary>
    /// Cancels the reading when the stream has restarted under a new UID. A sender that restarts often leaves its old
    /// connection open and silent.
    /// </summary>
    private void WatchForRestart(CancellationTokenSource reading)
    {
        try
        {
            while (!reading.Token.WaitHandle.WaitOne(TimeSpan.FromSeconds(QuietSeconds / 2)))
            {
                var isQuiet = HostClock.NowSeconds - Volatile.Read(ref _lastArrivalSeconds) > QuietSeconds;
                if (isQuiet && FindAgain(reading.Token) is { } found && found.Uid != _stream.Uid)
                {
                    reading.Cancel();
                }
            }
        }
        catch (OperationCanceledException)
        {
            // The connection has ended by itself.
        }
    }

    /// <summary>Times the samples that came before the sender's first stamp by counting back from that stamp.</summary>
    private void RestampBefore(double firstStamp)
    {
        var rateHz = Info.RateHz ?? double.PositiveInfinity;
        for (var index = 0; index < _received.Count; index++)
        {
            var samplesBefore = _received.Count - index;
            _received[index] = _received[index] with { Stamp = firstStamp - (samplesBefore / rateHz) };
        }
    }

    private void EmitReceived()
    {
        if (_received.Count == 0)
        {
            return;
        }

        var awaitsFirstStamp = !_feed!.HasStamp && _received.Count < MaxUnstampedSeconds * _stream.RateHz;
        if (awaitsFirstStamp)
        {
            return;
        }

        Volatile.Write(ref _lastArrivalSeconds, HostClock.NowSeconds);
        if (_stream.IsMarkers)
        {
            EmitMarkers();
        }
        else
        {
            EmitChunk();
        }

        _received.Clear();
    }

    private void EmitChunk()
    {
        var values = new double[_received.Count * _stream.ChannelCount];
        foreach (var (index, sample) in _received.Index())
        {
            sample.Numbers.CopyTo(values, index * _stream.ChannelCount);
        }

        double[] stamps = [.. _received.Select(sample => sample.Stamp)];
        Emit(new Chunk(stamps, values) { ClockOffsetSeconds = _clock!.OffsetSeconds() });
    }

    private void EmitMarkers()
    {
        // A regular trigger channel idles at zero, and holds each value for a while.
        var isTrigger = _stream is { RateHz: > 0, Value: not null };
        foreach (var sample in _received)
        {
            var words = sample.Texts.Concat(sample.Numbers.Select(number => $"{number}"));
            var label = Printable(string.Join(' ', words));
            var isNewLevel = label != _latestLabel && Array.Exists(sample.Numbers, number => number != 0);
            _latestLabel = label;

            var isMarker = isTrigger ? isNewLevel : label.Length > 0;
            if (isMarker)
            {
                var marker = new Marker(sample.Stamp, 0, label);
                Emit(new SentMarker(marker) { ClockOffsetSeconds = _clock!.OffsetSeconds() });
            }
        }
    }
}
