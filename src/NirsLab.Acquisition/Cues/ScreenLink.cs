namespace NirsLab.Acquisition.Cues;

/// <summary>All that passes between a rig and its subject screen. It holds nothing about the subject.</summary>
public sealed class ScreenLink
{
    private readonly Lock _gate = new();
    private TaskCompletionSource _changed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private ScreenProgramme? _programme;
    private int _connections;

    public bool IsConnected => Volatile.Read(ref _connections) > 0;

    /// <summary>The programme now and after each change; null while no session runs. The screen counts as connected meanwhile.</summary>
    public async IAsyncEnumerable<ScreenProgramme?> FollowAsync([System.Runtime.CompilerServices.EnumeratorCancellation] CancellationToken cancellation)
    {
        Interlocked.Increment(ref _connections);
        try
        {
            while (true)
            {
                var (programme, changed) = Current();
                yield return programme;
                await changed.WaitAsync(cancellation);
            }
        }
        finally
        {
            Interlocked.Decrement(ref _connections);
        }
    }

    public void ReportShown(Guid periodId, double sessionSeconds) => Current().Programme?.Conductor.Shown(periodId, sessionSeconds);

    internal void Show(ScreenProgramme? programme)
    {
        lock (_gate)
        {
            _programme = programme;
            _changed.SetResult();
            _changed = new(TaskCreationOptions.RunContinuationsAsynchronously);
        }
    }

    private (ScreenProgramme? Programme, Task Changed) Current()
    {
        lock (_gate)
        {
            return (_programme, _changed.Task);
        }
    }
}
