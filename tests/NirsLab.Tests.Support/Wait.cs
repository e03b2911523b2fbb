using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace NirsLab.Tests.Support;

internal static class Wait
{
    /// <summary>Far longer than anything takes, so that only a fault reaches it.</summary>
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

    public static async Task RefusedAsync(string because, Func<Task> action) =>
        Assert.Contains(because, (await Assert.ThrowsAnyAsync<InputException>(action)).Message);
}
