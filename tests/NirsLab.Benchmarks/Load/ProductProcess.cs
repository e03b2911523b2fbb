using System.Collections.Concurrent;
using System.Diagnostics;

namespace NirsLab.Benchmarks.Load;

/// <summary>Runs NirsLab as a separate process, and reads its output and its use of the computer.</summary>
internal sealed class ProductProcess : IDisposable
{
    private static readonly TimeSpan WaitLimit = TimeSpan.FromSeconds(60);

    private readonly ConcurrentQueue<string> _lines = new();
    private readonly Process _process;

    private ProductProcess(ProcessStartInfo startInfo) => _process = new Process { StartInfo = startInfo };

    public double CpuSeconds => Refreshed().TotalProcessorTime.TotalSeconds;

    public double ResidentMegabytes => Refreshed().WorkingSet64 / 1e6;

    public double PeakMegabytes => Refreshed().PeakWorkingSet64 / 1e6;

    public static ProductProcess Start(params string[] arguments)
    {
        var dotnet = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        var assembly = Path.Combine(AppContext.BaseDirectory, "NirsLab.Web.dll");
        var startInfo = new ProcessStartInfo(dotnet, [assembly, .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        var product = new ProductProcess(startInfo);
        product.Launch();
        return product;
    }

    /// <summary>Returns the first line of output or errors that starts with the text, if there is one.</summary>
    public string? FindLine(string start) =>
        _lines.FirstOrDefault(line => line.StartsWith(start, StringComparison.Ordinal));

    public async Task WaitUntilAsync(Func<bool> condition)
    {
        var waiting = Stopwatch.StartNew();
        while (!condition())
        {
            if (_process.HasExited || waiting.Elapsed > WaitLimit)
            {
                throw new InvalidOperationException(
                    $"NirsLab did not get as far as expected. It said: {string.Join('\n', _lines)}"
                );
            }

            await Task.Delay(5);
        }
    }

    public Task WaitForExitAsync() => _process.WaitForExitAsync().WaitAsync(WaitLimit);

    /// <summary>Ends the process at once, as <c>kill -9</c> does.</summary>
    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
    }

    private void Launch()
    {
        _process.OutputDataReceived += (_, line) => _lines.Enqueue(line.Data ?? "");
        _process.ErrorDataReceived += (_, line) => _lines.Enqueue(line.Data ?? "");
        _process.Start();
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    private Process Refreshed()
    {
        _process.Refresh();
        return _process;
    }
}
