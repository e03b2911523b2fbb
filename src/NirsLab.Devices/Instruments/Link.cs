using System.Collections.Concurrent;
using System.Net.Sockets;

namespace NirsLab.Devices.Instruments;

/// <summary>
/// Holds the connection to one instrument. It reads on a dedicated thread, so that a busy server cannot distort the
/// arrival times. After a lost connection it keeps trying to reconnect.
/// </summary>
internal abstract class Link : IDisposable
{
    public const int MaxChannels = 8192;
    private const long MaxWaitingValues = 32_000_000;
    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(250);

    private readonly ConcurrentQueue<Arrival> _arrivals = new();
    private readonly CancellationTokenSource _closing = new();
    private long _waitingValues;
    private Thread? _thread;

    public abstract LinkInfo Info { get; }

    /// <summary>
    /// This wakes the reader at each arrival, and at short intervals in between so that it can check its timeouts.
    /// </summary>
    public Wakeup Arrived { get; } =
        new(minInterval: TimeSpan.FromMilliseconds(5), maxInterval: TimeSpan.FromMilliseconds(50));

    /// <summary>
    /// Returns whether an error comes from the instrument or the connection, and not from a bug in NirsLab.
    /// </summary>
    public static bool IsConnectionError(Exception error) =>
        error
            is IOException
                or SocketException
                or InvalidDataException
                or TimeoutException
                or InputException
                or UnauthorizedAccessException;

    /// <summary>Connects for the first time, and turns a failure into a message for the user.</summary>
    public static T Open<T>(string name, string remedy, Func<T> connect)
    {
        try
        {
            return connect();
        }
        catch (Exception error) when (IsConnectionError(error) && error is not InputException)
        {
            throw new InputException($"{name} cannot be opened: {DescribeCause(error)}. {remedy}", error);
        }
    }

    /// <summary>Starts the thread that reads.</summary>
    public void Start()
    {
        _thread = new Thread(KeepReading) { IsBackground = true, Name = Info.Name };
        _thread.Start();
    }

    /// <summary>Removes and returns all that has arrived so far.</summary>
    public List<Arrival> Drain()
    {
        var taken = new List<Arrival>();
        for (var count = _arrivals.Count; count > 0 && _arrivals.TryDequeue(out var arrival); count--)
        {
            taken.Add(arrival);
            Interlocked.Add(ref _waitingValues, -SizeOf(arrival));
        }

        return taken;
    }

    /// <summary>
    /// Closes the link, and waits a little for its port to be free, since a session may follow its preview at once.
    /// </summary>
    public void Dispose()
    {
        _closing.Cancel();
        _thread?.Join(TimeSpan.FromMilliseconds(500));
    }

    /// <summary>Reads until the connection is lost, and throws then.</summary>
    protected abstract void Read(CancellationToken closing);

    protected abstract void Reconnect(CancellationToken closing);

    protected abstract void Close();

    /// <summary>Queues an arrival, and blocks while too much is waiting.</summary>
    protected void Emit(Arrival arrival)
    {
        _arrivals.Enqueue(arrival);
        Interlocked.Add(ref _waitingValues, SizeOf(arrival));
        Arrived.Set();

        // While this thread waits, new samples pile up in the sender's buffer instead of ours.
        while (Interlocked.Read(ref _waitingValues) > MaxWaitingValues)
        {
            var isClosing = _closing.Token.WaitHandle.WaitOne(RetryInterval);
            if (isClosing)
            {
                return;
            }
        }
    }

    private static int SizeOf(Arrival arrival) => arrival is Chunk chunk ? chunk.Values.Length : 1;

    /// <summary>Describes an error in a phrase that can end a sentence.</summary>
    private static string DescribeCause(Exception error) =>
        error.GetBaseException() switch
        {
            EndOfStreamException => "the other end closed the connection",
            SocketException { SocketErrorCode: SocketError.TimedOut or SocketError.WouldBlock } => "it does not answer",
            _ when error is InputException => error.Message.TrimEnd('.'),
            var cause => cause.Message.TrimEnd('.'),
        };

    private void KeepReading()
    {
        var isConnected = true;
        while (!_closing.IsCancellationRequested)
        {
            try
            {
                if (!isConnected)
                {
                    Reconnect(_closing.Token);
                    Emit(Outage.Over());
                }

                Read(_closing.Token);
            }
            catch (Exception error) when (!_closing.IsCancellationRequested)
            {
                // Reading continues even after a bug in NirsLab, but that exception is passed on to be logged.
                var fault = IsConnectionError(error) ? null : error;
                Emit(new Outage(DescribeCause(error), fault));
            }
            catch (Exception)
            {
                // Closing the link interrupts a blocked read. The type of the exception depends on the transport.
            }

            Close();
            isConnected = false;
            _closing.Token.WaitHandle.WaitOne(RetryInterval);
        }

        Close();
    }
}
