using System.Buffers;
using System.Net;
using System.Net.Sockets;
using System.Net.WebSockets;
using Microsoft.AspNetCore.SignalR;
using Microsoft.AspNetCore.SignalR.Protocol;
using NirsLab.Acquisition.Feed;

namespace NirsLab.Benchmarks.Load;

/// <summary>
/// Speaks to the live hub as the page does. SignalR's client would go on emptying the socket of a viewer that has
/// stalled.
/// </summary>
internal sealed class HubSocket : IInvocationBinder, IDisposable
{
    private const int ReadBytes = 16 * 1024;

    private static readonly MessagePackHubProtocol Protocol = new();
    private static readonly TimeSpan PingInterval = TimeSpan.FromSeconds(2);

    private readonly ClientWebSocket _socket = new();
    private readonly ArrayBufferWriter<byte> _received = new();
    private readonly HttpMessageInvoker _connector;

    /// <param name="receiveBytes">How much unread data the system may hold; null for its default.</param>
    public HubSocket(int? receiveBytes = null)
    {
        var handler = new SocketsHttpHandler
        {
            UseProxy = false,
            UseCookies = false,
            ConnectCallback = (context, cancellation) => ConnectAsync(context.DnsEndPoint, receiveBytes, cancellation),
        };
        _connector = new HttpMessageInvoker(handler);
    }

    public async Task WatchAsync(Uri server, string cookie, int rigId, int? rawStream, CancellationToken cancellation)
    {
        _socket.Options.SetRequestHeader("Cookie", cookie);
        var hub = new UriBuilder(server) { Scheme = "ws", Path = "/hubs/live" };
        await _socket.ConnectAsync(hub.Uri, _connector, cancellation);
        var handshake = new ArrayBufferWriter<byte>();
        HandshakeProtocol.WriteRequestMessage(new HandshakeRequestMessage(Protocol.Name, 1), handshake);
        await _socket.SendAsync(handshake.WrittenMemory, WebSocketMessageType.Binary, endOfMessage: true, cancellation);
        var answer = await ReceiveAsync(cancellation);
        if (!HandshakeProtocol.TryParseResponseMessage(ref answer, out var response) || response.Error is not null)
        {
            throw new InvalidOperationException($"The hub refused the handshake: {response?.Error}");
        }

        _received.ResetWrittenCount();
        await SendAsync(new StreamInvocationMessage("1", "Watch", [rigId, rawStream]), cancellation);
    }

    /// <summary>
    /// Pings the server, which would otherwise take the viewer for gone. This fails once the server has closed the
    /// connection.
    /// </summary>
    public async Task KeepAliveAsync(CancellationToken cancellation)
    {
        while (true)
        {
            await Task.Delay(PingInterval, cancellation);
            await SendAsync(PingMessage.Instance, cancellation);
        }
    }

    public async Task ReadAsync(Action<LiveFrame> take, CancellationToken cancellation)
    {
        while (true)
        {
            var bytes = await ReceiveAsync(cancellation);
            while (Protocol.TryParseMessage(ref bytes, this, out var message))
            {
                if (message is StreamItemMessage { Item: LiveFrame frame })
                {
                    take(frame);
                }
                else if (message is not PingMessage)
                {
                    throw new IOException($"The hub sent {message.GetType().Name} in place of a frame.");
                }
            }

            // A long frame may be spread over several of the socket's messages.
            var rest = bytes.ToArray();
            _received.ResetWrittenCount();
            _received.Write(rest);
        }
    }

    public void Dispose()
    {
        _socket.Dispose();
        _connector.Dispose();
    }

    Type IInvocationBinder.GetStreamItemType(string streamId) => typeof(LiveFrame);

    Type IInvocationBinder.GetReturnType(string invocationId) => typeof(object);

    IReadOnlyList<Type> IInvocationBinder.GetParameterTypes(string methodName) => [];

    private static async ValueTask<Stream> ConnectAsync(
        DnsEndPoint server,
        int? receiveBytes,
        CancellationToken cancellation
    )
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        if (receiveBytes is { } bytes)
        {
            socket.ReceiveBufferSize = bytes;
        }

        await socket.ConnectAsync(server, cancellation);
        return new NetworkStream(socket, ownsSocket: true);
    }

    private ValueTask SendAsync(HubMessage message, CancellationToken cancellation) =>
        _socket.SendAsync(
            Protocol.GetMessageBytes(message),
            WebSocketMessageType.Binary,
            endOfMessage: true,
            cancellation
        );

    private async ValueTask<ReadOnlySequence<byte>> ReceiveAsync(CancellationToken cancellation)
    {
        ValueWebSocketReceiveResult part;
        do
        {
            part = await _socket.ReceiveAsync(_received.GetMemory(ReadBytes), cancellation);
            if (part.MessageType == WebSocketMessageType.Close)
            {
                throw new IOException("The hub closed the connection.");
            }

            _received.Advance(part.Count);
        } while (!part.EndOfMessage);
        return new ReadOnlySequence<byte>(_received.WrittenMemory);
    }
}
