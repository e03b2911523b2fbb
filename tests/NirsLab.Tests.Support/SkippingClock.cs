namespace NirsLab.Tests.Support;

/// <summary>A clock that runs as the real one does, but lets a test skip a long wait.</summary>
internal sealed class SkippingClock : TimeProvider
{
    private long _skippedTicks;

    private TimeSpan Skipped => TimeSpan.FromTicks(Interlocked.Read(ref _skippedTicks));

    public void Skip(TimeSpan wait) => Interlocked.Add(ref _skippedTicks, wait.Ticks);

    public override long GetTimestamp() => base.GetTimestamp() + (long)(Skipped.TotalSeconds * TimestampFrequency);

    public override DateTimeOffset GetUtcNow() => base.GetUtcNow() + Skipped;
}
