using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using NirsLab.Devices.Instruments;

namespace NirsLab.Devices.Lsl;

/// <summary>Publishes one stream. Pushing never waits: a receiver that falls far behind loses its oldest samples.</summary>
internal sealed class LslOutlet : IDisposable
{
    private const int MostConnections = 32;
    private const int MostWaitingValues = 4_000_000;

    private readonly CancellationTokenSource _closing = new();
    private readonly ConcurrentDictionary<Socket, BlockingCollection<LslSample>?> _connections = new();
    private readonly List<Thread> _listeners = [];
    private readonly Func<IPAddress, bool> _admits;

    public LslOutlet(LslInfo info, LslScope scope)
        : this(info, scope, () => HostClock.NowSeconds) { }

    internal LslOutlet(LslInfo info, LslScope scope, Func<double> now)
    {
        var data = FirstFree(scope, SocketType.Stream);
        var service = FirstFree(scope, SocketType.Dgram);
        var hosts = scope.Addresses();
        Info = info with
        {
            DataPort = ((IPEndPoint)data.LocalEndPoint!).Port,
            ServicePort = ((IPEndPoint)service.LocalEndPoint!).Port,
        };
        _admits = address => scope.IsNetwork || IPAddress.IsLoopback(address) || hosts.Contains(address);
        Listen(data, () => Accept(data));
        foreach (var socket in new[] { service, Discovery(scope) }.OfType<Socket>())
        {
            Listen(socket, () => LslResponder.Serve(socket, Info, _admits, now, _closing.Token));
        }
    }

    public LslInfo Info { get; }

    public bool HasReceiver => _connections.Values.Any(queue => queue is not null);

    /// <param name="toHostSeconds">From the block's times.</param>
    public void Push(SampleBlock block, Func<double, double> toHostSeconds)
    {
        for (var (sample, count) = (0, HasReceiver ? block.SampleCount : 0); sample < count; sample++)
        {
            Push(new LslSample(toHostSeconds(block.TimesSeconds[sample]), block.Row(sample).ToArray(), []));
        }
    }

    public void Push(string marker, double hostSeconds) => Push(new LslSample(hostSeconds, [], [marker]));

    /// <summary>Gives the receivers a second to take what is left.</summary>
    public void Dispose()
    {
        _closing.Cancel();
        _listeners.ForEach(listener => listener.Join());
        SpinWait.SpinUntil(() => !HasReceiver, TimeSpan.FromSeconds(1));
        _connections.Keys.ToList().ForEach(socket => socket.Dispose());
    }

    internal void Push(LslSample sample)
    {
        foreach (var (_, queue) in _connections)
        {
            queue?.Add(sample);
            if (queue?.Count > Math.Min(MostWaitingValues / Info.ChannelCount, 500_000))
            {
                queue.TryTake(out _);
            }
        }
    }

    internal static Socket FirstFree(LslScope scope, SocketType type) =>
        Enumerable
            .Range(LslScope.FirstPort, LslScope.PortCount)
            .Select(port => Tried(() => scope.Bind(type, port)))
            .FirstOrDefault(socket => socket is not null)
        ?? throw new InputException(
            $"All of LSL's ports, {LslScope.FirstPort} to {LslScope.FirstPort + LslScope.PortCount - 1}, are taken. Close some streams."
        );

    private static Socket? Discovery(LslScope scope)
    {
        var socket = Tried(() => scope.Bind(SocketType.Dgram, LslScope.DiscoveryPort));
        foreach (var group in scope.IsNetwork && socket is not null ? LslScope.Groups : [])
        {
            Tried(() =>
            {
                socket!.SetSocketOption(
                    SocketOptionLevel.IP,
                    SocketOptionName.AddMembership,
                    new MulticastOption(group)
                );
                return socket;
            });
        }

        return socket;
    }

    private static Socket? Tried(Func<Socket> use)
    {
        try
        {
            return use();
        }
        catch (SocketException)
        {
            return null;
        }
    }

    private void Listen(Socket socket, Action serve)
    {
        _listeners.Add(
            new Thread(() =>
            {
                using (socket)
                {
                    serve();
                }
            })
            {
                IsBackground = true,
            }
        );
        _listeners[^1].Start();
    }

    private void Accept(Socket listener)
    {
        while (!_closing.IsCancellationRequested)
        {
            if (
                listener.Poll(TimeSpan.FromMilliseconds(100), SelectMode.SelectRead)
                && Tried(listener.Accept) is { } socket
            )
            {
                _connections[socket] = null;
                new Thread(() => Serve(socket)) { IsBackground = true }.Start();
            }
        }
    }

    private void Serve(Socket socket)
    {
        try
        {
            socket.NoDelay = true;
            socket.ReceiveTimeout = 5000;
            if (_connections.Count > MostConnections || !_admits(((IPEndPoint)socket.RemoteEndPoint!).Address))
            {
                return;
            }

            using var stream = new NetworkStream(socket);
            using var output = new BufferedStream(stream, 1 << 16);
            if (LslFeedWriter.Answer(new Wire(stream), output, Info) is { } writer)
            {
                Feed(_connections[socket] = [], writer, output, socket);
            }
        }
        catch (Exception error) when (Link.IsFault(error) || error is ObjectDisposedException)
        {
            // The receiver has gone, or was none.
        }
        finally
        {
            _connections.TryRemove(socket, out _);
            socket.Dispose();
        }
    }

    private void Feed(BlockingCollection<LslSample> queue, LslFeedWriter writer, Stream output, Socket socket)
    {
        // A receiver says nothing after its request, so anything to read is its leaving.
        while (queue.Count > 0 || !(_closing.IsCancellationRequested || socket.Poll(0, SelectMode.SelectRead)))
        {
            if (queue.Count == 0)
            {
                output.Flush();
            }

            if (queue.TryTake(out var sample, 100))
            {
                writer.Write(sample);
            }
        }
    }
}
