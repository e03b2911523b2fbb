using System.Net;
using System.Text;
using NirsLab.Devices.Instruments;
using NirsLab.Formats;

namespace NirsLab.Devices.Lsl;

/// <summary>An LSL inlet.</summary>
internal sealed class LslLink : Link
{
    private const int LongestDescription = 16 << 20;
    private const int LongestLabel = 1000;
    private const double QuietSeconds = 1.5;

    private readonly LslScope _scope;
    private readonly List<LslSample> _received = [];
    private LslInfo _stream;
    private Wire? _wire;
    private LslFeed? _feed;
    private LslClock? _clock;
    private double _heardAt;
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
            Counts: false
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
        using var abort = reading.Token.Register(_wire!.Dispose);
        var watchdog = Task.Factory.StartNew(
            () => WatchForSuccessor(reading),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        _wire.Drained = HandOn;
        _wire.Stream.ReadTimeout = Timeout.Infinite;
        try
        {
            while (true)
            {
                var hadStamp = _feed!.HasStamp;
                var sample = _feed.Next();
                for (var index = 0; !hadStamp && _feed.HasStamp && index < _received.Count; index++)
                {
                    _received[index] = _received[index] with
                    {
                        Stamp = sample.Stamp - ((_received.Count - index) / (Info.RateHz ?? double.PositiveInfinity)),
                    };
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
            HandOn();
            reading.Cancel();
            watchdog.Wait(CancellationToken.None);
        }
    }

    protected override void Reconnect(CancellationToken closing)
    {
        var successor = Successor(closing) ?? throw new IOException("it is not back");
        if (successor.Uid != _stream.Uid)
        {
            // Other channels under the same names would be stored as the wrong ones.
            if (!ChannelsOf(successor, closing).Headings.SequenceEqual(Info.Channels.Headings))
            {
                throw new IOException("it is back with other channels");
            }

            _stream = successor;
            Emit(new Restart());
        }

        Subscribe(closing);
    }

    protected override void Close()
    {
        _wire?.Dispose();
        _clock?.Dispose();
    }

    private static string Printable(string text) =>
        string.Concat(text.Take(LongestLabel).Select(letter => char.IsControl(letter) ? ' ' : letter)).Trim();

    private static Wire Ask(LslInfo stream, string request, CancellationToken cancellation)
    {
        var wire = Wire.Connect(new IPEndPoint(stream.Address, stream.DataPort), cancellation);
        wire.Stream.Write(Encoding.UTF8.GetBytes(request));
        return wire;
    }

    private static ChannelMap ChannelsOf(LslInfo stream, CancellationToken cancellation)
    {
        if (stream.IsMarkers)
        {
            return new ChannelMap([], []);
        }

        using var wire = Ask(stream, "LSL:fullinfo\r\n", cancellation);
        using var abort = cancellation.Register(wire.Dispose);
        return ChannelMap.Described(
            LslInfo.Parse(Encoding.UTF8.GetString(wire.Rest(LongestDescription))).ToElement(),
            stream.ChannelCount
        );
    }

    private void Subscribe(CancellationToken cancellation)
    {
        _clock = new LslClock(_stream, _scope);
        _wire = Ask(_stream, LslFeed.Request(_stream), cancellation);
        using var abort = cancellation.Register(_wire.Dispose);
        _feed = new LslFeed(_wire, _stream);
        _heardAt = HostClock.NowSeconds;
    }

    /// <summary>The same stream if it still answers; else the only one of its kind.</summary>
    private LslInfo? Successor(CancellationToken cancellation)
    {
        static (string, string, string, int, string, double, string) Kind(LslInfo info) =>
            (info.Name, info.Type, info.SourceId, info.ChannelCount, info.Format, info.RateHz, info.Hostname);
        var alike = LslResolver.Find(_scope, info => Kind(info) == Kind(_stream), 0.25, stopsEarly: true, cancellation);
        return alike.Find(info => info.Uid == _stream.Uid) ?? (alike is [var only] ? only : null);
    }

    /// <summary>A sender that restarts often leaves its old connection open and silent.</summary>
    private void WatchForSuccessor(CancellationTokenSource reading)
    {
        try
        {
            while (!reading.Token.WaitHandle.WaitOne(TimeSpan.FromSeconds(QuietSeconds / 2)))
            {
                if (
                    HostClock.NowSeconds - Volatile.Read(ref _heardAt) > QuietSeconds
                    && Successor(reading.Token) is { } successor
                    && successor.Uid != _stream.Uid
                )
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

    private void HandOn()
    {
        if (_received.Count == 0 || (!_feed!.HasStamp && _received.Count < 2 * _stream.RateHz))
        {
            return;
        }

        Volatile.Write(ref _heardAt, HostClock.NowSeconds);
        if (!_stream.IsMarkers)
        {
            var values = new double[_received.Count * _stream.ChannelCount];
            foreach (var (index, sample) in _received.Index())
            {
                sample.Numbers.CopyTo(values, index * _stream.ChannelCount);
            }

            Emit(
                new Chunk([.. _received.Select(sample => sample.Stamp)], values) { Correction = _clock!.Correction() }
            );
        }

        foreach (var sample in _stream.IsMarkers ? _received : [])
        {
            // A regular trigger channel idles at zero, and holds each value for a while.
            var label = Printable(string.Join(' ', [.. sample.Texts, .. sample.Numbers.Select(number => $"{number}")]));
            var isTrigger = _stream is { RateHz: > 0, Value: not null };
            if (
                (_latestLabel != (_latestLabel = label) && Array.Exists(sample.Numbers, number => number != 0))
                || (!isTrigger && label.Length > 0)
            )
            {
                Emit(new SentMarker(new Marker(sample.Stamp, 0, label)) { Correction = _clock!.Correction() });
            }
        }

        _received.Clear();
    }
}
