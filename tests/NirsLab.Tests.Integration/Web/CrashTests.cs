using System.Diagnostics;
using NirsLab.Formats;

namespace NirsLab.Tests.Integration.Web;

/// <summary>Checks what is kept of a session whose process is killed.</summary>
[Collection<Alone>]
public sealed class CrashTests
{
    [Fact]
    public async Task A_closed_terminal_ends_a_recording_as_Ctrl_C_does()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "This test needs Linux's signals.");
        using var temp = new TempFolder();
        using var process = NirsLabProcess.AsInATerminal("record", "--source", "simulator", "--data", temp.Root);
        await Wait.UntilAsync(() => process.Errors.Any(line => line.StartsWith("Recording", StringComparison.Ordinal)));

        await process.HangUpAsync();

        var listed = await Cli.SucceedAsync("sessions", "--data", temp.Root, "--json");
        Assert.Equal("completed", listed.Json[0].GetProperty("state").GetString());
    }

    [Fact]
    public async Task After_a_kill_the_session_is_interrupted_and_all_but_the_last_half_second_exports()
    {
        using var temp = new TempFolder();
        var data = temp.PathOf("lab");
        var source = await SimulatedFile.WriteAsync(temp.PathOf("in.snirf"), 120);
        using var process = new NirsLabProcess("record", "--source", $"replay:{source}", "--data", data);
        await Wait.UntilAsync(() => process.Errors.Any(line => line.StartsWith("Recording", StringComparison.Ordinal)));
        var sinceFirstSamples = Stopwatch.StartNew();
        var beforeKill = await Cli.SucceedAsync("sessions", "--data", data, "--json");
        Assert.Equal("running", beforeKill.Json[0].GetProperty("state").GetString());
        await Task.Delay(3000);

        var killedAtSeconds = sinceFirstSamples.Elapsed.TotalSeconds;
        process.Kill();

        var afterKill = await Cli.SucceedAsync("sessions", "--data", data, "--json");
        var session = afterKill.Json[0];
        await Cli.SucceedAsync(
            "export",
            session.GetProperty("id").GetString()!,
            temp.PathOf("out.snirf"),
            "--data",
            data
        );
        var kept = RecordingFiles.Read(temp.PathOf("out.snirf")).Main;
        Assert.Equal("interrupted", session.GetProperty("state").GetString());
        Assert.InRange(kept.Samples.TimesSeconds[^1], killedAtSeconds - 0.5, 119);
        Assert.Equal(
            RecordingFiles.Read(source).Main.Samples.Slice(0, kept.Samples.SampleCount).Values,
            kept.Samples.Values
        );
    }
}
