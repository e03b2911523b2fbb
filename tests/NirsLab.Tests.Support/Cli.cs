using System.Text.Json;
using NirsLab.Web.Cli;

namespace NirsLab.Tests.Support;

internal sealed record Cli(int ExitCode, string Output, string Errors)
{
    public JsonElement Json => JsonDocument.Parse(Output).RootElement;

    public static async Task<Cli> RunAsync(params string[] arguments)
    {
        using StringWriter output = new(),
            errors = new();
        var exitCode = await CommandLine.RunAsync(
            arguments,
            TextWriter.Synchronized(output),
            TextWriter.Synchronized(errors)
        );
        return new Cli(exitCode, output.ToString(), errors.ToString());
    }

    public static async Task<Cli> SucceedAsync(params string[] arguments)
    {
        var result = await RunAsync(arguments);
        Assert.True(result.ExitCode == 0, result.Errors);
        return result;
    }
}
