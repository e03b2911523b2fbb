using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using NirsLab.Devices.Instruments;

namespace NirsLab.Devices.Lsl;

/// <summary>
/// Publishes one stream. Pushing never waits: a receiver that falls far behind loses its oldest samples.
/// </summary>
public sealed class LslOutlet : IDisposable
{
    private const int MaxConnections = 32;
    private const int MaxWaitingValues = 4_000_000;

    private const int MaxWaitingSamples = 500_000;
    private const int RequestTimeoutMs = 5000;
    private const int PollMs = 100;
    private readonly CancellationTokenSource _closing = new();

    // Each connection has a queue of samples to send. The queue is null until the receiver has asked for samples.
    private readonly ConcurrentDictionary<Socket, BlockingCollection<LslSample>?> _connections = new();
    private readonly List<Thread> _listeners = [];
    private readonly Func<IPAddress, bool> _isAllowed;

    private readonly Socket _dataSocket;
    private readonly Socket _serviceSocket;
    private readonly Socket? _discoverySocket;
    private readonly Func<double> _now;

    private LslOutlet(LslInfo info, LslScope scope, Func<double> now)
    {
        _dataSocket = FirstFree(scope, SocketType.Stream);
        _serviceSocket = FirstFree(scope, SocketType.Dgram);
        _discoverySocket = BindDiscoveryPort(scope);
        _now = now;
        Info = info with
        {
            DataPort = ((IPEndPoint)_dataSocket.LocalEndPoint!).Port,
            ServicePort = ((IPEndPoint)_serviceSocket.LocalEndPoint!).Port,
        };

        var hosts = scope.Addresses();
        _isAllowed = address => scope.IsNetwork || IPAddress.IsLoopback(address) || hosts.Contains(address);
    }

    public LslInfo Info { get; }

    public bool HasReceiver => _connections.Values.Any(queue => queue is not null);

    /// <summary>Takes free ports for a stream, and starts answering queries and receivers.</summary>
    /// <param name="now">Reads the clock that time probes are answered from. By default it is the host's.</param>
    public static LslOutlet Open(LslInfo info, LslScope scope, Func<double>? now = null)
    {
        var outlet = new LslOutlet(info, scope, now ?? (() => HostClock.NowSeconds));
        outlet.Start();
        return outlet;
    }

    /// <summary>Sends samples to every receiver.</summary>
    /// <param name="toHostSeconds">Turns the block's times into the host's.</param>
    public void Push(SampleBlock block, Func<double, double> toHostSeconds)
    {
        if (!HasReceiver)
        {
            return;
        }

        for (var sample = 0; sample < block.SampleCount; sample++)
        {
            Push(new LslSample(toHostSeconds(block.TimesSeconds[sample]), block.Row(sample).ToArray(), []));
        }
    }

    public void Push(string marker, double hostSeconds) => Push(new LslSample(hostSeconds, [], [marker]));

    /// <summary>Closes the outlet, after giving its receivers a second to take what is left.</summary>
    public void Dispose()
    {
        _closing.Cancel();
        foreach (var listener in _listeners)
        {
            listener.Join();
        }
        SpinWait.SpinUntil(() => !HasReceiver, TimeSpan.FromSeconds(1));
        foreach (var socket in _connections.Keys)
        {
            socket.Dispose();
        }
    }

    internal void Push(LslSample sample)
    {
        foreach (var (_, queue) in _connections)
        {
            queue?.Add(sample);
            if (queue?.Count > Math.Min(MaxWaitingValues / Info.ChannelCount, MaxWaitingSamples))
            {
                queue.TryTake(out _);
            }
        }
    }

    /// <summary>Binds the first free port of LSL's range.</summary>
    internal static Socket FirstFree(LslScope scope, SocketType type)
    {
        var lastPort = LslScope.FirstPort + LslScope.PortCount - 1;
        for (var port = LslScope.FirstPort; port <= lastPort; port++)
        {
            if (NullOnSocketError(() => scope.Bind(type, port)) is { } socket)
            {
                return socket;
            }
        }

        throw new InputException(
            $"All of LSL's ports, {LslScope.FirstPort} to {lastPort}, are taken. Close some streams."
        );
    }

    private static Socket? BindDiscoveryPort(LslScope scope)
    {
        var socket = NullOnSocketError(() => scope.Bind(SocketType.Dgram, LslScope.DiscoveryPort));
        if (socket is null || !scope.IsNetwork)
        {
            return socket;
        }

        foreach (var group in LslScope.Groups)
        {
            try
            {
                socket.SetSocketOption(
                    SocketOptionLevel.IP,
                    SocketOptionName.AddMembership,
                    new MulticastOption(group)
                );
            }
            catch (SocketException)
            {
                // A network without multicast still carries queries that are broadcast or sent directly.
            }
        }

        return socket;
    }

    private static Socket? NullOnSocketError(Func<Socket> use)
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

    private void Start()
    {
        Listen(_dataSocket, () => Accept(_dataSocket));
        AnswerQueries(_serviceSocket);
        if (_discoverySocket is not null)
        {
            AnswerQueries(_discoverySocket);
        }
    }

    private void AnswerQueries(Socket socket) =>
        Listen(socket, () => LslResponder.Serve(socket, Info, _isAllowed, _now, _closing.Token));

    /// <summary>Serves a socket on a thread of its own, and closes it afterwards.</summary>
    private void Listen(Socket socket, Action serve)
    {
        void ServeAndClose()
        {
            using (socket)
            {
                serve();
            }
        }

        var thread = new Thread(ServeAndClose) { IsBackground = true };
        _listeners.Add(thread);
        thread.Start();
    }

    private void Accept(Socket listener)
    {
        while (!_closing.IsCancellationRequested)
        {
            var hasCaller = listener.Poll(TimeSpan.FromMilliseconds(PollMs), SelectMode.SelectRead);
            if (hasCaller && NullOnSocketError(listener.Accept) is { } socket)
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
            socket.ReceiveTimeout = RequestTimeoutMs;
            var receiver = (IPEndPoint)socket.RemoteEndPoint!;
            if (_connections.Count > MaxConnections || !_isAllowed(receiver.Address))
            {
                return;
            }

            using var stream = new NetworkStream(socket);
            using var output = new BufferedStream(stream, 1 << 16);
            if (LslFeedWriter.Answer(new PeerStream(stream), output, Info) is { } writer)
            {
                var queue = new BlockingCollection<LslSample>();
                _connections[socket] = queue;
                Feed(queue, writer, output, socket);
            }
        }
        catch (Exception error) when (Link.IsConnectionError(error) || error is ObjectDisposedException)
        {
            // The receiver has disconnected, or did not speak LSL.
        }
        finally
        {
            _connections.TryRemove(socket, out _);
            socket.Dispose();
        }
    }

    private void Feed(BlockingCollection<LslSample> queue, LslFeedWriter writer, Stream output, Socket socket)
    {
        // A receiver sends nothing after its request, so a readable socket means that it has disconnected.
        bool HasEnded() => _closing.IsCancellationRequested || socket.Poll(0, SelectMode.SelectRead);

        while (queue.Count > 0 || !HasEnded())
        {
            if (queue.Count == 0)
            {
                output.Flush();
            }

            if (queue.TryTake(out var sample, PollMs))
            {
                writer.Write(sample);
            }
        }
    }
}
