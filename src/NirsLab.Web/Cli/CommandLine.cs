using System.CommandLine;
using System.CommandLine.Invocation;
using System.Text.RegularExpressions;

namespace NirsLab.Web.Cli;

internal static partial class CommandLine
{
    // Long enough to close a running session after Ctrl+C.
    private static readonly TimeSpan ShutdownPatience = TimeSpan.FromSeconds(30);

    public static async Task<int> RunAsync(string[] args, TextWriter output, TextWriter errors)
    {
        var terminal = new Terminal(output, errors);
        var root = ServeVerb.Create(terminal);
        root.Subcommands.Add(RecordVerb.Create(terminal));
        root.Subcommands.Add(ReportVerb.Create(terminal));
        root.Subcommands.Add(SessionsVerb.Create(terminal));
        root.Subcommands.Add(ExportVerb.Create(terminal));
        root.Subcommands.Add(InspectVerb.Create(terminal));
        root.Subcommands.Add(ConvertVerb.Create(terminal));
        root.Subcommands.Add(ProcessVerb.Create(terminal));
        root.Subcommands.Add(ProtocolVerb.Create(terminal));
        root.Subcommands.Add(DecodeVerb.Create(terminal));
        root.Subcommands.Add(GlmVerb.Create(terminal));
        root.Subcommands.Add(StreamVerb.Create(terminal));
        root.Subcommands.Add(BackupVerbs.CreateBackup(terminal));
        root.Subcommands.Add(BackupVerbs.CreateRestore(terminal));

        var parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Action is ParseErrorAction)
        {
            // The parser names .NET types.
            terminal.Notice($"{TypeName().Replace(parsed.Errors[0].Message, "as a number")} See --help.");
            return 2;
        }

        try
        {
            return await parsed.InvokeAsync(
                new InvocationConfiguration
                {
                    Output = output,
                    Error = errors,
                    EnableDefaultExceptionHandler = false,
                    ProcessTerminationTimeout = ShutdownPatience,
                }
            );
        }
        catch (InputException error)
        {
            terminal.Notice(error.Message);
            return 1;
        }
    }

    [GeneratedRegex(@"as expected type '[^']*(Double|Int32)[^']*'")]
    private static partial Regex TypeName();
}
