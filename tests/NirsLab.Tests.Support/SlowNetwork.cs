using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Threading.Channels;

namespace NirsLab.Tests.Support;

/// <summary>
/// Relays connections to a server over loopback, and delays every byte each way. It can also go dead silently, as a
/// pulled cable does.
/// </summary>
internal sealed class SlowNetwork : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly ConcurrentBag<TcpClient> _sockets = [];
    private readonly int _serverPort;
    private readonly TimeSpan _delay;
    private volatile bool _isDown;

    public SlowNetwork(Uri server, TimeSpan delay = default)
    {
        _serverPort = server.Port;
        _delay = delay;
        _listener.Start();
        Address = new Uri($"http://127.0.0.1:{((IPEndPoint)_listener.LocalEndpoint).Port}");

        // Accepting goes on in the background until the listener is disposed.
        _ = AcceptAsync();
    }

    public Uri Address { get; }

    public void GoDown() => _isDown = true;

    /// <summary>Carries bytes again. Earlier connections have lost bytes, so they are reset.</summary>
    public void ComeBack()
    {
        Disconnect();
        _isDown = false;
    }

    public void Dispose()
    {
        _listener.Dispose();
        Disconnect();
    }

    private void Disconnect()
    {
        while (_sockets.TryTake(out var socket))
        {
            socket.Dispose();
        }
    }

    private async Task AcceptAsync()
    {
        while (true)
        {
            var browser = await _listener.AcceptTcpClientAsync();
            var server = new TcpClient();
            _sockets.Add(browser);
            _sockets.Add(server);
            _ = RelayAsync(browser, server);
        }
    }

    private async Task RelayAsync(TcpClient browser, TcpClient server)
    {
        using (browser)
        using (server)
        {
            await server.ConnectAsync(IPAddress.Loopback, _serverPort);
            browser.NoDelay = true;
            server.NoDelay = true;
            await Task.WhenAny(
                CopyAsync(browser.GetStream(), server.GetStream()),
                CopyAsync(server.GetStream(), browser.GetStream())
            );
        }
    }

    private async Task CopyAsync(Stream from, Stream to)
    {
        var underWay = System.Threading.Channels.Channel.CreateUnbounded<Packet>();
        _ = ReceiveAsync(from, underWay.Writer);
        await foreach (var packet in underWay.Reader.ReadAllAsync())
        {
            var remaining = _delay - Stopwatch.GetElapsedTime(packet.SentTimestamp);
            if (remaining > TimeSpan.Zero)
            {
                await Task.Delay(remaining);
            }

            if (!_isDown)
            {
                await to.WriteAsync(packet.Bytes);
            }
        }
    }

    private static async Task ReceiveAsync(Stream from, ChannelWriter<Packet> underWay)
    {
        try
        {
            var buffer = new byte[65536];
            var count = await from.ReadAsync(buffer);
            while (count > 0)
            {
                underWay.TryWrite(new Packet(Stopwatch.GetTimestamp(), buffer[..count]));
                count = await from.ReadAsync(buffer);
            }
        }
        finally
        {
            underWay.Complete();
        }
    }

    /// <summary>Holds bytes that are under way, and when they set out.</summary>
    private sealed record Packet(long SentTimestamp, byte[] Bytes);
}
