using System.Text.Json;
using NirsLab.Web.Cli;

namespace NirsLab.Tests.Support;

/// <summary>Runs the command line in this process, and holds what came of it.</summary>
internal sealed record Cli(int ExitCode, string Output, string Errors)
{
    public JsonElement Json => JsonDocument.Parse(Output).RootElement;

    public static async Task<Cli> RunAsync(params string[] arguments)
    {
        using var output = new StringWriter();
        using var errors = new StringWriter();
        var exitCode = await CommandLine.RunAsync(
            arguments,
            TextWriter.Synchronized(output),
            TextWriter.Synchronized(errors)
        );
        return new Cli(exitCode, output.ToString(), errors.ToString());
    }

    /// <summary>Runs a command, and asserts that it succeeds.</summary>
    public static async Task<Cli> SucceedAsync(params string[] arguments)
    {
        var result = await RunAsync(arguments);
        Assert.True(result.ExitCode == 0, result.Errors);
        return result;
    }
}
