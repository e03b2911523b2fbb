using System.Collections.Concurrent;
using System.Diagnostics;

namespace NirsLab.Benchmarks.Load;

/// <summary>NirsLab as a process of its own.</summary>
internal sealed class ProductProcess : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    private readonly ConcurrentQueue<string> _lines = new();
    private readonly Process _process;

    public ProductProcess(params string[] arguments)
    {
        var dotnet = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        _process = Process.Start(
            new ProcessStartInfo(dotnet, [Path.Combine(AppContext.BaseDirectory, "NirsLab.Web.dll"), .. arguments])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        _process.OutputDataReceived += (_, line) => _lines.Enqueue(line.Data ?? "");
        _process.ErrorDataReceived += (_, line) => _lines.Enqueue(line.Data ?? "");
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public double CpuSeconds => Refreshed().TotalProcessorTime.TotalSeconds;

    public double ResidentMegabytes => Refreshed().WorkingSet64 / 1e6;

    public double PeakMegabytes => Refreshed().PeakWorkingSet64 / 1e6;

    /// <summary>The first line, of output or errors, that starts so.</summary>
    public string? Said(string start) =>
        _lines.FirstOrDefault(line => line.StartsWith(start, StringComparison.Ordinal));

    public async Task WaitUntilAsync(Func<bool> condition)
    {
        for (var waiting = Stopwatch.StartNew(); !condition(); await Task.Delay(5))
        {
            if (_process.HasExited || waiting.Elapsed > Patience)
            {
                throw new InvalidOperationException(
                    $"NirsLab did not get as far as expected. It said: {string.Join('\n', _lines)}"
                );
            }
        }
    }

    /// <summary>As <c>kill -9</c> does.</summary>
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

    private Process Refreshed()
    {
        _process.Refresh();
        return _process;
    }
}
