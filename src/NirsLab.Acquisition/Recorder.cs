using System.Diagnostics;
using NirsLab.Analysis.Decoding;
using NirsLab.Analysis.Events;
using NirsLab.Analysis.Feedback;
using NirsLab.Signal;
using NirsLab.Storage;
using NirsLab.Storage.Catalog;

namespace NirsLab.Acquisition;

/// <summary>
/// Stores everything that it is given. It commits on a dedicated thread, so that a busy server cannot delay it. While
/// the disk takes nothing, it holds samples in memory, up to a limit.
/// </summary>
/// <param name="maxQueuedValues">How many numbers may wait in memory.</param>
internal sealed class Recorder(SessionStore store, SessionWriter writer, long maxQueuedValues = 32_000_000)
{
    // A commit copies its samples, so a long queue is stored in small batches.
    private const long MaxValuesPerBatch = 500_000;

    // Besides its values, a block holds two times for each sample, and about this many values' worth of bookkeeping.
    private const int OverheadValuesPerBlock = 24;

    private static readonly TimeSpan CommitInterval = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan SlowCommit = TimeSpan.FromSeconds(2);

    private readonly TaskCompletionSource _firstSamples = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Queue<SessionBatch> _fullBatches = new();
    private readonly Lock _gate = new();
    private Task<bool>? _storedEverything;
    private Action<Exception>? _onFailure;
    private SessionBatch _openBatch = new();
    private long _openBatchValues;
    private long _queuedValues;
    private long _commitBegan;
    private volatile string? _failure;
    private volatile Task? _giveUp;

    public string SessionId => writer.Id;

    public Task FirstSamplesStored => _firstSamples.Task;

    /// <summary>This is the time of the latest sample that is on disk.</summary>
    public double StoredSeconds { get; private set; }

    /// <summary>This is true while memory holds as many samples as it may.</summary>
    public bool IsFull => Interlocked.Read(ref _queuedValues) > maxQueuedValues;

    /// <summary>Says why samples are not reaching the disk. It is null while they are.</summary>
    public string? ErrorMessage
    {
        get
        {
            var fate = IsFull ? "Memory is full too, so new ones are being lost" : "They wait in memory";
            if (_failure is { } failure)
            {
                return $"Samples cannot be stored ({failure}). {fate}: "
                    + "free some disk space, and keep the server running.";
            }

            var commitBegan = Interlocked.Read(ref _commitBegan);
            if (commitBegan > 0 && Stopwatch.GetElapsedTime(commitBegan) > SlowCommit)
            {
                return $"The disk is not keeping up with the samples. {fate}: stop other programs that use it.";
            }

            return null;
        }
    }

    /// <summary>Starts the thread that commits.</summary>
    /// <param name="ranSeconds">Returns how long the session has run.</param>
    /// <param name="onFailure">Is called with the error each time that commits start failing.</param>
    public void Start(Func<double> ranSeconds, Action<Exception> onFailure)
    {
        _onFailure = onFailure;
        _storedEverything = Task.Factory.StartNew(
            () => CommitUntilClosed(ranSeconds),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
    }

    public void Add(int stream, SampleBlock block)
    {
        Interlocked.Add(ref _queuedValues, ValuesOf(block));
        lock (_gate)
        {
            _openBatch.Blocks.Add((stream, block));
            _openBatchValues += ValuesOf(block);
            if (_openBatchValues > MaxValuesPerBatch)
            {
                _fullBatches.Enqueue(CloseOpenBatch());
            }
        }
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
        await store.FinishAsync(writer, outcome);
        return outcome;
    }

    private static long ValuesOf(SampleBlock block) =>
        block.Values.Length + (2L * block.SampleCount) + OverheadValuesPerBlock;

    /// <summary>Commits batch after batch. Returns false if it had to give up on one.</summary>
    private bool CommitUntilClosed(Func<double> ranSeconds)
    {
        SessionBatch? batch = null;
        var isLast = false;
        while (true)
        {
            // This is read before a batch is taken, so that the last batch holds all that came before FinishAsync.
            var giveUp = _giveUp;
            writer.NoteRunningTime(ranSeconds());
            var isCatchingUp = true;
            if (batch is null)
            {
                (batch, isCatchingUp) = TakeOldestBatch();
                isLast = giveUp is not null && !isCatchingUp;
            }

            if (TryCommit(batch, isEnding: giveUp is not null))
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

            if (batch is not null || !isCatchingUp)
            {
                Thread.Sleep(CommitInterval);
            }
        }
    }

    private void Queue(Action<SessionBatch> add)
    {
        lock (_gate)
        {
            add(_openBatch);
        }
    }

    private (SessionBatch Batch, bool HasMore) TakeOldestBatch()
    {
        lock (_gate)
        {
            return _fullBatches.TryDequeue(out var full) ? (full, true) : (CloseOpenBatch(), false);
        }
    }

    private SessionBatch CloseOpenBatch()
    {
        var batch = _openBatch;
        _openBatch = new SessionBatch();
        _openBatchValues = 0;
        return batch;
    }

    private bool TryCommit(SessionBatch batch, bool isEnding)
    {
        if (batch.IsEmpty)
        {
            return true;
        }

        try
        {
            Interlocked.Exchange(ref _commitBegan, Stopwatch.GetTimestamp());
            if (store.IsShortOfSpace(isEnding))
            {
                throw new DiskException(Causes.DiskFull);
            }

            writer.Append(batch);
            _failure = null;
        }
        catch (Exception error)
        {
            if (_failure is null)
            {
                _onFailure?.Invoke(error);
            }

            _failure = DiskFaults.CauseOf(error);
            return false;
        }
        finally
        {
            Interlocked.Exchange(ref _commitBegan, 0);
        }

        Interlocked.Add(ref _queuedValues, -batch.Blocks.Sum(entry => ValuesOf(entry.Block)));
        if (batch.Blocks.Count > 0)
        {
            StoredSeconds = batch.Blocks[^1].Block.TimesSeconds[^1];
            _firstSamples.TrySetResult();
        }

        return true;
    }
}
