using System.Runtime.CompilerServices;

namespace NirsLab.Acquisition.Cues;

/// <summary>Holds a value whose changes others can follow. A slow follower skips to the newest value.</summary>
internal sealed class ObservableValue<T>(T initial)
{
    private readonly Lock _gate = new();
    private volatile Version _current = new(initial);

    public T Value => _current.Value;

    /// <summary>Replaces the value, wakes the followers, and returns the new value.</summary>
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

    /// <summary>Yields the value now, and again after each change.</summary>
    public async IAsyncEnumerable<T> FollowAsync([EnumeratorCancellation] CancellationToken cancellation)
    {
        while (true)
        {
            var current = _current;
            yield return current.Value;
            await current.Replaced.Task.WaitAsync(cancellation);
        }
    }

    /// <summary>Pairs a value with a task that completes when the value is replaced.</summary>
    private sealed record Version(T Value)
    {
        public TaskCompletionSource Replaced { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
