using System.Runtime.CompilerServices;

namespace NirsLab.Acquisition.Cues;

/// <summary>A value that others follow. One who is slow skips to the newest.</summary>
internal sealed class Latest<T>(T first)
{
    private readonly Lock _gate = new();
    private volatile Version _current = new(first);

    public T Value => _current.Value;

    public T Change(Func<T, T> change)
    {
        lock (_gate)
        {
            var before = _current;
            _current = new Version(change(Value));
            before.Replaced.SetResult();
            return Value;
        }
    }

    public async IAsyncEnumerable<T> FollowAsync([EnumeratorCancellation] CancellationToken cancellation)
    {
        while (true)
        {
            var current = _current;
            yield return current.Value;
            await current.Replaced.Task.WaitAsync(cancellation);
        }
    }

    private sealed record Version(T Value)
    {
        public TaskCompletionSource Replaced { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
