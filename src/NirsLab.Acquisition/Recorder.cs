using System.Diagnostics;
using NirsLab.Analysis.Decoding;
using NirsLab.Analysis.Events;
using NirsLab.Analysis.Feedback;
using NirsLab.Signal;
using NirsLab.Storage.Catalog;

namespace NirsLab.Acquisition;

/// <summary>
/// Stores everything that it is given, and never drops data. It commits on a dedicated thread, so that a busy server
/// cannot delay it.
/// </summary>
internal sealed class Recorder
{
    private const long MaxQueuedValues = 32_000_000;
    private static readonly TimeSpan CommitInterval = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan SlowCommit = TimeSpan.FromSeconds(2);

    private readonly SessionStore _store;
    private readonly SessionWriter _writer;

    private readonly TaskCompletionSource _firstSamples = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Lock _gate = new();
    private Task<bool>? _storedEverything;
    private Action<Exception>? _onFailure;
    private SessionBatch _waiting = new();
    private long _queuedValues;
    private long _commitBegan;
    private volatile string? _failure;
    private volatile Task? _giveUp;

    public Recorder(SessionStore store, SessionWriter writer)
    {
        _store = store;
        _writer = writer;
    }

    public string SessionId => _writer.Id;

    public Task FirstSamplesStored => _firstSamples.Task;

    /// <summary>This is the time of the latest sample that is on disk.</summary>
    public double StoredSeconds { get; private set; }

    public bool IsFull => Interlocked.Read(ref _queuedValues) > MaxQueuedValues;

    /// <summary>Says why samples are not reaching the disk. It is null while they are.</summary>
    public string? ErrorMessage
    {
        get
        {
            if (_failure is { } failure)
            {
                return $"Samples cannot be stored ({failure}). They wait in memory: "
                    + "free some disk space, and keep the server running.";
            }

            var commitBegan = Interlocked.Read(ref _commitBegan);
            if (commitBegan > 0 && Stopwatch.GetElapsedTime(commitBegan) > SlowCommit)
            {
                return "The disk is not keeping up. Samples wait in memory: stop other programs that use it.";
            }

            return null;
        }
    }

    /// <summary>Starts the thread that commits.</summary>
    /// <param name="onFailure">Is called with the error each time that commits start failing.</param>
    public void Start(Action<Exception> onFailure)
    {
        _onFailure = onFailure;
        _storedEverything = Task.Factory.StartNew(
            CommitUntilClosed,
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
    }

    public void Add(int stream, SampleBlock block)
    {
        Interlocked.Add(ref _queuedValues, block.Values.Length);
        Queue(batch => batch.Blocks.Add((stream, block)));
    }

    public void Add(SessionEvent entry) => Queue(batch => batch.Events.Add(entry));

    public void Add(IReadOnlyList<Decision> decisions) => Queue(batch => batch.Decisions.AddRange(decisions));

    public void Add(DecoderDecision decision) => Queue(batch => batch.Decoded.Add(decision));

    public void Add(FeedbackSample sample) => Queue(batch => batch.Feedback.Add(sample));

    public void Add(QualityReport report) => Queue(batch => batch.Quality.Add(report));

    /// <summary>Stores what is left, however long the disk takes to come back, and closes the session.</summary>
    /// <param name="giveUp">Ends that wait. The session then counts as interrupted.</param>
    public async Task<SessionState> FinishAsync(SessionState state, Task giveUp)
    {
        var committing = _storedEverything ?? throw new InvalidOperationException("The recorder was never started.");
        _giveUp = giveUp;
        var isComplete = await committing;
        var outcome = isComplete ? state : SessionState.Interrupted;
        await _store.FinishAsync(_writer, outcome);
        return outcome;
    }

    /// <summary>Commits batch after batch. Returns false if it had to give up on one.</summary>
    private bool CommitUntilClosed()
    {
        SessionBatch? batch = null;
        while (true)
        {
            // A batch that failed is tried again. Once FinishAsync has been called, the next new batch is the last.
            var giveUp = _giveUp;
            var isLast = giveUp is not null && batch is null;
            batch ??= TakeWaiting();
            if (TryCommit(batch))
            {
                batch = null;
                if (isLast)
                {
                    return true;
                }
            }
            else if (giveUp?.IsCompleted == true)
            {
                return false;
            }

            Thread.Sleep(CommitInterval);
        }
    }

    private void Queue(Action<SessionBatch> add)
    {
        lock (_gate)
        {
            add(_waiting);
        }
    }

    private SessionBatch TakeWaiting()
    {
        lock (_gate)
        {
            var batch = _waiting;
            _waiting = new SessionBatch();
            return batch;
        }
    }

    private bool TryCommit(SessionBatch batch)
    {
        if (batch.IsEmpty)
        {
            return true;
        }

        try
        {
            Interlocked.Exchange(ref _commitBegan, Stopwatch.GetTimestamp());
            _writer.Append(batch);
            _failure = null;
        }
        catch (Exception error)
        {
            if (_failure is null)
            {
                _onFailure?.Invoke(error);
            }

            _failure = error.Message.TrimEnd('.');
            return false;
        }
        finally
        {
            Interlocked.Exchange(ref _commitBegan, 0);
        }

        var storedValues = batch.Blocks.Sum(entry => (long)entry.Block.Values.Length);
        Interlocked.Add(ref _queuedValues, -storedValues);
        if (batch.Blocks.Count > 0)
        {
            StoredSeconds = batch.Blocks[^1].Block.TimesSeconds[^1];
            _firstSamples.TrySetResult();
        }

        return true;
    }
}
