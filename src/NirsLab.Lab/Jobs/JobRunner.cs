using System.Diagnostics;
using Microsoft.Extensions.Logging;
using NirsLab.Lab.Logging;

namespace NirsLab.Lab.Jobs;

/// <summary>
/// Runs long analyses in turn, each on a thread of its own, so that live sessions keep the thread pool and a core.
/// </summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage(
    "Design",
    "CA1001",
    Justification = "A job may outlast the server, and the semaphore holds no handle."
)]
public sealed partial class JobRunner(ILogger<JobRunner> logger)
{
    private const int MaxCoresPerJob = 3;
    private const int CoresPerConcurrentJob = 4;
    private const int MinConcurrentJobs = 2;

    private readonly SemaphoreSlim _turns = new(
        Math.Max(MinConcurrentJobs, Environment.ProcessorCount / CoresPerConcurrentJob)
    );

    /// <summary>How many cores one job may use.</summary>
    public static int Cores { get; } = Math.Clamp(Environment.ProcessorCount - 1, 1, MaxCoresPerJob);

    /// <summary>Waits for a turn, does the work and logs how it ended.</summary>
    /// <param name="name">The kind of work, for the log. It must hold nothing that a user typed.</param>
    public async Task<T> RunAsync<T>(string name, Func<T> work, CancellationToken cancellation)
    {
        await _turns.WaitAsync(cancellation);
        var started = Stopwatch.GetTimestamp();
        var outcome = "finished";
        try
        {
            return await Task.Factory.StartNew(
                work,
                cancellation,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
        }
        catch (OperationCanceledException)
        {
            outcome = "was cancelled";
            throw;
        }
        catch (Exception error)
        {
            // Whoever shows the failure to the user also logs its details.
            outcome = FaultLog.KindOf(error) == FaultKind.Input ? "was refused" : "failed";
            throw;
        }
        finally
        {
            _turns.Release();
            var seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
            LogEnd(name, outcome, seconds);
        }
    }

    [LoggerMessage(LogLevel.Information, "The job \"{Name}\" {Outcome} after {Seconds:0.00} s.")]
    private partial void LogEnd(string name, string outcome, double seconds);
}
