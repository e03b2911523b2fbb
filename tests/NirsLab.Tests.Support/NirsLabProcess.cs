using System.Collections.Concurrent;
using System.Diagnostics;

namespace NirsLab.Tests.Support;

/// <summary>Runs NirsLab as a separate process, and collects its output.</summary>
internal sealed class NirsLabProcess : IDisposable
{
    private readonly ConcurrentQueue<string> _output = new();
    private readonly ConcurrentQueue<string> _errors = new();
    private readonly Process _process;

    public NirsLabProcess(params string[] arguments)
        : this(launcher: [], arguments) { }

    private NirsLabProcess(string[] launcher, string[] arguments)
    {
        var dotnet = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        var assembly = Path.Combine(AppContext.BaseDirectory, "NirsLab.Web.dll");
        string[] command = [.. launcher, dotnet, assembly, .. arguments];
        var startInfo = new ProcessStartInfo(command[0], command[1..])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = Path.GetTempPath(),
        };
        _process = Process.Start(startInfo)!;
        _process.OutputDataReceived += (_, line) => _output.Enqueue(line.Data ?? "");
        _process.ErrorDataReceived += (_, line) => _errors.Enqueue(line.Data ?? "");
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public IEnumerable<string> Output => _output;

    public IEnumerable<string> Errors => _errors.Where(line => line.Length > 0);

    /// <summary>Starts NirsLab on Linux so that it hears SIGHUP, even if the tests run under nohup.</summary>
    public static NirsLabProcess AsInATerminal(params string[] arguments) =>
        new(launcher: ["env", "--default-signal=HUP"], arguments);

    /// <summary>Ends the process at once, as <c>kill -9</c> does.</summary>
    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    /// <summary>Sends SIGHUP, as a closed terminal does, and waits for the process to end.</summary>
    public async Task HangUpAsync()
    {
        using var signal = Process.Start("sh", ["-c", $"kill -HUP {_process.Id}"]);
        await _process.WaitForExitAsync().WaitAsync(Wait.Limit);
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
    }
}
