using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Threading.Channels;

namespace NirsLab.Tests.Support;

/// <summary>A loopback relay to a server that delays every byte each way, and can go dead as a pulled cable does: silently.</summary>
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
        _ = AcceptAsync();
    }

    public Uri Address { get; }

    public void GoDown() => _isDown = true;

    /// <summary>Connections from before have lost bytes, so they are reset.</summary>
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
        var underWay = System.Threading.Channels.Channel.CreateUnbounded<(long Sent, byte[] Bytes)>();
        _ = ReceiveAsync(from, underWay.Writer);
        await foreach (var (sent, bytes) in underWay.Reader.ReadAllAsync())
        {
            await Task.Delay(TimeSpan.FromTicks(Math.Max(0, (_delay - Stopwatch.GetElapsedTime(sent)).Ticks)));
            await to.WriteAsync(_isDown ? [] : bytes);
        }
    }

    private static async Task ReceiveAsync(Stream from, ChannelWriter<(long, byte[])> underWay)
    {
        try
        {
            var buffer = new byte[65536];
            while (await from.ReadAsync(buffer) is > 0 and var count)
            {
                underWay.TryWrite((Stopwatch.GetTimestamp(), buffer[..count]));
            }
        }
        finally
        {
            underWay.Complete();
        }
    }
}
