namespace NirsLab.Web.Hosting;

/// <summary>Long analyses take turns, each on a thread of its own, so that running sessions keep the thread pool and a core.</summary>
internal static class Background
{
    private static readonly SemaphoreSlim Turns = new(Math.Max(2, Environment.ProcessorCount / 4));

    /// <summary>How many one analysis may use.</summary>
    public static int Cores { get; } = Math.Clamp(Environment.ProcessorCount - 1, 1, 3);

    public static async Task<T> RunAsync<T>(Func<T> work, CancellationToken cancellation)
    {
        await Turns.WaitAsync(cancellation);
        try
        {
            return await Task.Factory.StartNew(
                work,
                cancellation,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
        }
        finally
        {
            Turns.Release();
        }
    }
}
