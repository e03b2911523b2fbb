using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace NirsLab.Tests.Support;

/// <summary>Waits for a condition or a refusal, and fails the test if none comes.</summary>
internal static class Wait
{
    /// <summary>This limit is far longer than anything takes, so that only a fault reaches it.</summary>
    public static readonly TimeSpan Limit = TimeSpan.FromSeconds(60);

    public static Task UntilAsync(
        Func<bool> condition,
        [CallerArgumentExpression(nameof(condition))] string what = ""
    ) => UntilAsync(() => Task.FromResult(condition()), what);

    public static async Task UntilAsync(
        Func<Task<bool>> condition,
        [CallerArgumentExpression(nameof(condition))] string what = ""
    )
    {
        var started = Stopwatch.GetTimestamp();
        while (!await condition())
        {
            Assert.True(Stopwatch.GetElapsedTime(started) < Limit, $"Never became true: {what}");
            await Task.Delay(10);
        }
    }

    /// <summary>Asserts that the action is refused as bad input, with a message that holds the reason.</summary>
    public static async Task RefusedAsync(string because, Func<Task> action)
    {
        var refusal = await Assert.ThrowsAnyAsync<InputException>(action);
        Assert.Contains(because, refusal.Message);
    }
}
