using Microsoft.Extensions.Time.Testing;

namespace NirsLab.Tests.Unit.Core;

/// <summary>Checks the session clock's waits on a fake clock.</summary>
public sealed class SessionClockTests
{
    [Fact]
    public async Task A_deadline_is_absolute_and_scaled_by_the_speed()
    {
        var time = new FakeTimeProvider();
        var clock = new SessionClock(time, speed: 10);
        time.Advance(TimeSpan.FromSeconds(1));

        var wait = clock.WaitUntilAsync(30, CancellationToken.None);
        time.Advance(TimeSpan.FromSeconds(1.999));
        Assert.False(wait.IsCompleted);
        time.Advance(TimeSpan.FromSeconds(0.001));

        await wait.WaitAsync(TimeSpan.FromSeconds(30));
        Assert.Equal(30, clock.NowSeconds, 1e-9);
    }
}
