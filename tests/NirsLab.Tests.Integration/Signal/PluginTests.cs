using System.Diagnostics;
using NirsLab.Formats;
using NirsLab.Signal;

namespace NirsLab.Tests.Integration.Signal;

/// <summary>Checks stages that come from plugins.</summary>
public sealed class PluginTests
{
    [Fact]
    public async Task The_manuals_example_builds_loads_beside_a_broken_plugin_and_runs()
    {
        using var temp = new TempFolder();
        var project = Directory.CreateDirectory(temp.PathOf("project")).FullName;
        var plugins = temp.PathOf("lab/plugins");
        var manual = await File.ReadAllTextAsync(Path.Combine(AppContext.BaseDirectory, "pipelines.md"));
        var projectText = manual.Split("```xml")[1].Split("```")[0].Trim();
        await File.WriteAllTextAsync(Path.Combine(project, "Clip.csproj"), projectText);
        var stageText = manual.Split("```csharp")[1].Split("```")[0];
        await File.WriteAllTextAsync(Path.Combine(project, "Clip.cs"), stageText);
        string[] arguments =
        [
            "build",
            project,
            "-c",
            "Release",
            $"-p:NirsLab={AppContext.BaseDirectory}",
            "-o",
            plugins,
            "--disable-build-servers",
        ];
        var dotnet = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        using var build = Process.Start(new ProcessStartInfo(dotnet, arguments) { RedirectStandardOutput = true })!;
        var log = await build.StandardOutput.ReadToEndAsync();
        await build.WaitForExitAsync();
        Assert.True(build.ExitCode == 0, log);
        await File.WriteAllTextAsync(Path.Combine(plugins, "broken.dll"), "no assembly");

        var input = await SimulatedFile.WriteAsync(temp.PathOf("in.snirf"), 20);
        var result = await Cli.SucceedAsync(
            "process",
            input,
            temp.PathOf("out.snirf"),
            "--step",
            "od",
            "hb",
            "clip:limit=0.05",
            "--data",
            temp.PathOf("lab")
        );

        Assert.Equal(0.05, RecordingFiles.Read(temp.PathOf("out.snirf")).Main.Samples.Values.Max());
        Assert.Contains("broken.dll was not loaded", result.Errors);
    }

    [Fact]
    public void A_stored_stage_whose_plugin_is_gone_is_kept_as_it_was_and_says_why_it_cannot_run()
    {
        const string Json = """{"stages":[{"step":"gone","depth":3}]}""";

        var pipeline = StoredJson.Read<Pipeline>(Json);

        Assert.Equal(Json, StoredJson.Write(pipeline));
        Assert.Contains("'gone': there is no such step", pipeline.StageErrors(StreamKind.Intensity, live: false)[0]);
    }
}
