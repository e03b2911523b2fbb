using System.Net;
using System.Net.Sockets;

namespace NirsLab.Devices.Instruments;

/// <summary>Makes blocking, buffered reads from a peer that is not trusted.</summary>
internal sealed class PeerStream(Stream stream) : IDisposable
{
    private const int MaxLineBytes = 16_383;
    private static readonly TimeSpan ConnectTimeout = TimeSpan.FromSeconds(3);

    private byte[] _buffer = new byte[1 << 16];
    private int _start;
    private int _end;

    public Stream Stream => stream;

    /// <summary>This is called when all that has arrived is used up, before waiting for more.</summary>
    public Action? Drained { get; set; }

    public static PeerStream Connect(EndPoint peer, CancellationToken cancellation)
    {
        var socket = peer is IPEndPoint address
            ? new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp)
            : new Socket(SocketType.Stream, ProtocolType.Tcp);
        socket.NoDelay = true;
        socket.ReceiveTimeout = (int)ConnectTimeout.TotalMilliseconds;
        socket.SendTimeout = (int)ConnectTimeout.TotalMilliseconds;
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        timeout.CancelAfter(ConnectTimeout);
        try
        {
            // ConnectAsync is avoided: it would make later blocking reads depend on the thread pool to wake them.
            using var abort = timeout.Token.Register(socket.Dispose);
            socket.Connect(peer);
            return new PeerStream(new NetworkStream(socket, ownsSocket: true));
        }
        catch (Exception error)
        {
            socket.Dispose();
            cancellation.ThrowIfCancellationRequested();
            if (timeout.IsCancellationRequested)
            {
                throw new TimeoutException("it does not answer");
            }

            if (error is SocketException or ArgumentException or NotSupportedException)
            {
                throw new IOException(error.Message, error);
            }

            throw;
        }
    }

    /// <summary>Reads exactly the given number of bytes. They stay valid until the next read.</summary>
    public Span<byte> Take(int count)
    {
        while (_end - _start < count)
        {
            if (!Fill(count))
            {
                throw new EndOfStreamException();
            }
        }

        var taken = _buffer.AsSpan(_start, count);
        _start += count;
        return taken;
    }

    /// <summary>Reads a line without its line end. A last line may also end with the connection's closing.</summary>
    public string Line()
    {
        var bytes = Take(WaitForLine());
        return System.Text.Encoding.UTF8.GetString(bytes).TrimEnd('\r', '\n');
    }

    /// <summary>Reads all that comes until the peer closes.</summary>
    public Span<byte> Rest(int maxBytes)
    {
        // The buffer doubles as it fills, up to one byte over the limit, so that a longer message is noticed.
        while (Fill(Math.Min(2 * (_end - _start + 1), maxBytes + 1)))
        {
            if (_end - _start > maxBytes)
            {
                throw new InvalidDataException($"it sent over {maxBytes >> 20} MB in one message");
            }
        }

        return Take(_end - _start);
    }

    public void Dispose() => stream.Dispose();

    /// <summary>Reads until a whole line is in the buffer, and returns its length in bytes.</summary>
    private int WaitForLine()
    {
        while (true)
        {
            var lineFeed = _buffer.AsSpan(_start.._end).IndexOf((byte)'\n');
            if (lineFeed >= 0)
            {
                return lineFeed + 1;
            }

            if (_end - _start > MaxLineBytes)
            {
                throw new InvalidDataException("it sent a line with no end");
            }

            if (!Fill(MaxLineBytes + 1))
            {
                if (_end == _start)
                {
                    throw new EndOfStreamException();
                }

                return _end - _start;
            }
        }
    }

    /// <summary>
    /// Reads once more into a buffer of at least the given size. Returns false when the peer has closed.
    /// </summary>
    private bool Fill(int minBufferBytes)
    {
        Drained?.Invoke();
        var target = minBufferBytes > _buffer.Length ? new byte[minBufferBytes] : _buffer;
        _buffer.AsSpan(_start.._end).CopyTo(target);
        _buffer = target;
        _end -= _start;
        _start = 0;
        var count = stream.Read(_buffer, _end, _buffer.Length - _end);
        _end += count;
        return count > 0;
    }
}
