using System.Collections.Concurrent;
using System.Net.Sockets;
using NirsLab.Formats;

namespace NirsLab.Devices.Instruments;

/// <param name="Name">For people, such as <c>LSL stream 'Aurora'</c>.</param>
/// <param name="Channels">None for a stream of markers.</param>
/// <param name="RateHz">Null if the instrument does not say.</param>
/// <param name="Counts">Its stamps are sample numbers, since the protocol has no clock.</param>
internal sealed record LinkInfo(string Name, string StreamName, ChannelMap Channels, double? RateHz, bool Counts);

/// <summary>
/// The connection to one instrument. It reads on a thread of its own, so that a busy server cannot blur the arrival times, and
/// connects again for as long as it takes.
/// </summary>
internal abstract class Link : IDisposable
{
    public const int MostChannels = 8192;
    private const long MostWaitingValues = 32_000_000;
    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(250);

    private readonly ConcurrentQueue<Arrival> _arrivals = new();
    private readonly CancellationTokenSource _closing = new();
    private long _waitingValues;
    private Thread? _thread;

    public abstract LinkInfo Info { get; }

    /// <summary>Set by each arrival. Its reader also has time limits to watch while nothing comes.</summary>
    public Wakeup Arrived { get; } =
        new(shortest: TimeSpan.FromMilliseconds(5), longest: TimeSpan.FromMilliseconds(50));

    /// <summary>Whether an error is the peer's or the line's, rather than ours.</summary>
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

    public Link Started()
    {
        _thread = new Thread(KeepReading) { IsBackground = true, Name = Info.Name };
        _thread.Start();
        return this;
    }

    public List<Arrival> TakeAll()
    {
        var taken = new List<Arrival>();
        for (var count = _arrivals.Count; count > 0 && _arrivals.TryDequeue(out var arrival); count--)
        {
            taken.Add(arrival);
            Interlocked.Add(ref _waitingValues, -(arrival as Chunk)?.Values.Length ?? -1);
        }

        return taken;
    }

    /// <summary>Waits a little for the port to be free again, since a session may follow its preview at once.</summary>
    public void Dispose()
    {
        _closing.Cancel();
        _thread?.Join(TimeSpan.FromMilliseconds(500));
    }

    /// <summary>Reads until the connection is lost, and throws then.</summary>
    protected abstract void Read(CancellationToken closing);

    protected abstract void Reconnect(CancellationToken closing);

    protected abstract void Close();

    protected void Emit(Arrival arrival)
    {
        _arrivals.Enqueue(arrival);
        Interlocked.Add(ref _waitingValues, (arrival as Chunk)?.Values.Length ?? 1);
        Arrived.Set();
        while (
            Interlocked.Read(ref _waitingValues) > MostWaitingValues
            && !_closing.Token.WaitHandle.WaitOne(RetryInterval)
        )
        {
            // The sender's own buffer must hold what we cannot.
        }
    }

    private static string Cause(Exception error) =>
        error.GetBaseException() switch
        {
            EndOfStreamException => "the other end closed the connection",
            SocketException { SocketErrorCode: SocketError.TimedOut or SocketError.WouldBlock } => "it does not answer",
            var cause => (error is InputException ? error : cause).Message.TrimEnd('.'),
        };

    private void KeepReading()
    {
        for (var isConnected = true; !_closing.IsCancellationRequested; isConnected = false)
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
                Emit(new Outage(Cause(error)));
            }
            catch (Exception)
            {
                // Closing ends a blocked read with whichever error the transport has for that.
            }

            Close();
            _closing.Token.WaitHandle.WaitOne(RetryInterval);
        }

        Close();
    }
}
