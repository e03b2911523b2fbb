using System.Collections.Concurrent;
using System.Net.Sockets;

namespace NirsLab.Devices.Instruments;

/// <summary>
/// Holds the connection to one instrument. It reads on a thread of its own, so that a busy server cannot blur the
/// arrival times, and connects again for as long as it takes.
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
    /// Each arrival sets this. It also wakes its reader while nothing comes, to watch the time limits.
    /// </summary>
    public Wakeup Arrived { get; } =
        new(minInterval: TimeSpan.FromMilliseconds(5), maxInterval: TimeSpan.FromMilliseconds(50));

    /// <summary>Returns whether an error is the peer's or the line's, rather than ours.</summary>
    public static bool IsFault(Exception error) =>
        error
            is IOException
                or SocketException
                or InvalidDataException
                or TimeoutException
                or InputException
                or UnauthorizedAccessException;

    /// <summary>Connects for the first time, and words a failure for the user.</summary>
    public static T Opened<T>(string name, string remedy, Func<T> connect)
    {
        try
        {
            return connect();
        }
        catch (Exception error) when (IsFault(error) && error is not InputException)
        {
            throw new InputException($"{name} cannot be opened: {Cause(error)}. {remedy}", error);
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
        while (
            Interlocked.Read(ref _waitingValues) > MaxWaitingValues && !_closing.Token.WaitHandle.WaitOne(RetryInterval)
        )
        {
            // The sender's own buffer must hold what we cannot.
        }
    }

    private static int SizeOf(Arrival arrival) => arrival is Chunk chunk ? chunk.Values.Length : 1;

    /// <summary>Words an error as the end of a sentence.</summary>
    private static string Cause(Exception error) =>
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
                    Emit(new Outage(null));
                }

                Read(_closing.Token);
            }
            catch (Exception error) when (!_closing.IsCancellationRequested)
            {
                // Reading goes on even after a fault of ours, but that one is passed on to be logged.
                var fault = IsFault(error) ? null : error;
                Emit(new Outage(Cause(error), fault));
            }
            catch (Exception)
            {
                // Closing ends a blocked read with whichever error the transport has for that.
            }

            Close();
            isConnected = false;
            _closing.Token.WaitHandle.WaitOne(RetryInterval);
        }

        Close();
    }
}
