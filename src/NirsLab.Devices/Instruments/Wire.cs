using System.Net;
using System.Net.Sockets;

namespace NirsLab.Devices.Instruments;

/// <summary>Blocking, buffered reads from a peer that is not trusted.</summary>
internal sealed class Wire(Stream stream) : IDisposable
{
    private const int LongestLine = 16_383;
    private static readonly TimeSpan ConnectPatience = TimeSpan.FromSeconds(3);

    private byte[] _buffer = new byte[1 << 16];
    private int _start;
    private int _end;

    public Stream Stream => stream;

    /// <summary>Called when all that has arrived is used up, before waiting for more.</summary>
    public Action? Drained { get; set; }

    public static Wire Connect(EndPoint peer, CancellationToken cancellation)
    {
        var socket = peer is IPEndPoint address
            ? new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp)
            : new Socket(SocketType.Stream, ProtocolType.Tcp);
        socket.NoDelay = true;
        socket.ReceiveTimeout = (int)ConnectPatience.TotalMilliseconds;
        socket.SendTimeout = (int)ConnectPatience.TotalMilliseconds;
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        patience.CancelAfter(ConnectPatience);
        try
        {
            // Not the asynchronous call, after which blocking reads would wake through the thread pool.
            using var abort = patience.Token.Register(socket.Dispose);
            socket.Connect(peer);
            return new Wire(new NetworkStream(socket, ownsSocket: true));
        }
        catch (Exception error)
        {
            socket.Dispose();
            cancellation.ThrowIfCancellationRequested();
            throw patience.IsCancellationRequested
                ? new TimeoutException("it does not answer")
                : new IOException(error.Message, error);
        }
    }

    /// <summary>The bytes hold until the next read.</summary>
    public Span<byte> Take(int count)
    {
        while (_end - _start < count)
        {
            if (!Fill(count))
            {
                throw new EndOfStreamException();
            }
        }

        return _buffer.AsSpan((_start += count) - count, count);
    }

    /// <summary>Without its line end. One that the peer ends by closing counts too.</summary>
    public string Line()
    {
        int length;
        while ((length = _buffer.AsSpan(_start.._end).IndexOf((byte)'\n') + 1) == 0)
        {
            if (
                _end - _start > LongestLine
                    ? throw new InvalidDataException("it sent a line with no end")
                    : !Fill(LongestLine + 1)
            )
            {
                if (_end <= _start)
                {
                    throw new EndOfStreamException();
                }

                length = _end - _start;
                break;
            }
        }

        return System.Text.Encoding.UTF8.GetString(Take(length)).TrimEnd('\r', '\n');
    }

    /// <summary>All that comes until the peer closes.</summary>
    public Span<byte> Rest(int mostBytes)
    {
        while (Fill(Math.Min(2 * (_end - _start + 1), mostBytes + 1)))
        {
            if (_end - _start > mostBytes)
            {
                throw new InvalidDataException($"it sent over {mostBytes >> 20} MB in one message");
            }
        }

        return Take(_end - _start);
    }

    public void Dispose() => stream.Dispose();

    private bool Fill(int room)
    {
        Drained?.Invoke();
        var target = room > _buffer.Length ? new byte[room] : _buffer;
        _buffer.AsSpan(_start.._end).CopyTo(target);
        (_buffer, _start, _end) = (target, 0, _end - _start);
        var count = stream.Read(_buffer, _end, _buffer.Length - _end);
        _end += count;
        return count > 0;
    }
}
