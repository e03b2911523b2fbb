using System.Buffers;
using System.Net.Sockets;
using System.Net.WebSockets;
using Microsoft.AspNetCore.SignalR;
using Microsoft.AspNetCore.SignalR.Protocol;
using NirsLab.Acquisition.Feed;

namespace NirsLab.Benchmarks.Load;

/// <summary>The live hub, spoken as the page speaks it. SignalR's own client would go on emptying the socket of a viewer that has stalled.</summary>
internal sealed class HubSocket : IInvocationBinder, IDisposable
{
    private static readonly MessagePackHubProtocol Protocol = new();
    private static readonly TimeSpan PingInterval = TimeSpan.FromSeconds(2);

    private readonly ClientWebSocket _socket = new();
    private readonly ArrayBufferWriter<byte> _received = new();
    private readonly HttpMessageInvoker _connector;

    /// <param name="receiveBytes">How much the system may hold for it unread; null for its default.</param>
    public HubSocket(int? receiveBytes = null) =>
        _connector = new(
            new SocketsHttpHandler
            {
                UseProxy = false,
                UseCookies = false,
                ConnectCallback = async (context, cancellation) =>
                {
                    var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
                    if (receiveBytes is { } bytes)
                    {
                        socket.ReceiveBufferSize = bytes;
                    }

                    await socket.ConnectAsync(context.DnsEndPoint, cancellation);
                    return new NetworkStream(socket, ownsSocket: true);
                },
            }
        );

    public async Task WatchAsync(Uri server, string cookie, int rigId, int? rawStream, CancellationToken cancellation)
    {
        _socket.Options.SetRequestHeader("Cookie", cookie);
        await _socket.ConnectAsync(
            new UriBuilder(server) { Scheme = "ws", Path = "/hubs/live" }.Uri,
            _connector,
            cancellation
        );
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

    /// <summary>Without this the server would take a viewer for gone. It fails once the server has closed the connection.</summary>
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
                if (message is not PingMessage)
                {
                    take(
                        (message as StreamItemMessage)?.Item as LiveFrame
                            ?? throw new IOException($"The hub sent {message.GetType().Name} in place of a frame.")
                    );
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
            part = await _socket.ReceiveAsync(_received.GetMemory(1 << 14), cancellation);
            _received.Advance(
                part.MessageType == WebSocketMessageType.Close
                    ? throw new IOException("The hub closed the connection.")
                    : part.Count
            );
        } while (!part.EndOfMessage);
        return new ReadOnlySequence<byte>(_received.WrittenMemory);
    }
}
