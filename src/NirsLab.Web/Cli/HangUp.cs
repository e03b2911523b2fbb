using System.Runtime.InteropServices;

namespace NirsLab.Web.Cli;

/// <summary>Makes a closed terminal or console window (SIGHUP) stop the program as Ctrl+C does.</summary>
internal static class HangUp
{
    /// <summary>Runs a command, and cancels its token if the terminal closes.</summary>
    public static async Task<int> RunAsync(Func<CancellationToken, Task<int>> command)
    {
        using var hungUp = new CancellationTokenSource();
        var finished = new TaskCompletionSource();
        using var registration = PosixSignalRegistration.Create(PosixSignal.SIGHUP, signal =>
        {
            signal.Cancel = true;
            hungUp.Cancel();

            // Windows ends the process as soon as this handler returns.
            finished.Task.Wait(CommandLine.ShutdownTimeout);
        });
        try
        {
            return await command(hungUp.Token);
        }
        finally
        {
            finished.SetResult();
        }
    }
}
