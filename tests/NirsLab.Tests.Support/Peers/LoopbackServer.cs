using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace NirsLab.Tests.Support.Peers;

/// <summary>Serves each connection on a thread, and leaves it open afterwards.</summary>
internal sealed class LoopbackServer : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly ConcurrentQueue<TcpClient> _clients = new();

    public LoopbackServer(Action<NetworkStream> serve)
    {
        _listener.Start();
        OnThread(() =>
        {
            while (true)
            {
                var client = _listener.AcceptTcpClient();
                client.NoDelay = true;
                _clients.Enqueue(client);
                OnThread(() => serve(client.GetStream()));
            }
        });
    }

    public int Port => ((IPEndPoint)_listener.LocalEndpoint).Port;

    public void DropConnections()
    {
        while (_clients.TryDequeue(out var client))
        {
            client.Dispose();
        }
    }

    public void Dispose()
    {
        _listener.Dispose();
        DropConnections();
    }

    private static void OnThread(Action work)
    {
        var thread = new Thread(() =>
        {
            try
            {
                work();
            }
            catch (Exception error) when (error is IOException or SocketException or InvalidOperationException)
            {
                // One of the two ends has closed.
            }
        })
        {
            IsBackground = true,
        };
        thread.Start();
    }
}
