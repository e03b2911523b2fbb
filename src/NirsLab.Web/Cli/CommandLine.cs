using System.CommandLine;
using System.CommandLine.Invocation;
using System.Text.RegularExpressions;
using NirsLab.Lab.Logging;

namespace NirsLab.Web.Cli;

/// <summary>
/// Parses the command line, runs the verb that it names, and turns a failure into a message and an exit code.
/// </summary>
internal static partial class CommandLine
{
    private const int FailureExitCode = 1;
    private const int UsageExitCode = 2;

    // This is long enough to close a running session after Ctrl+C.
    public static readonly TimeSpan ShutdownTimeout = TimeSpan.FromSeconds(30);

    public static async Task<int> RunAsync(
        string[] args,
        TextWriter output,
        TextWriter errors,
        CancellationToken cancellation = default
    )
    {
        var terminal = new Terminal(output, errors);

        // Without a replacer, an argument that starts with @ is a file's name like any other.
        var parsed = CreateRoot(terminal).Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Action is ParseErrorAction)
        {
            var reason = NumberTypeName().Replace(parsed.Errors[0].Message, "as a number");
            terminal.Notice($"{reason} See --help.");
            return UsageExitCode;
        }

        var invocation = new InvocationConfiguration
        {
            Output = output,
            Error = errors,
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = ShutdownTimeout,
        };
        try
        {
            return await parsed.InvokeAsync(invocation, cancellation);
        }
        catch (OperationCanceledException)
        {
            terminal.Notice("Cancelled.");
            return FailureExitCode;
        }
        catch (Exception error)
        {
            await ReportAsync(parsed, terminal, error);
            return FailureExitCode;
        }
    }

    private static Command CreateRoot(Terminal terminal)
    {
        Verb[] verbs =
        [
            new RecordVerb(terminal),
            new ReportVerb(terminal),
            new SessionsVerb(terminal),
            new ExportVerb(terminal),
            new InspectVerb(terminal),
            new ConvertVerb(terminal),
            new ProcessVerb(terminal),
            new ProtocolVerb(terminal),
            new DecodeVerb(terminal),
            new GlmVerb(terminal),
            new StreamVerb(terminal),
            new BackupVerb(terminal),
            new RestoreVerb(terminal),
            new VerifyVerb(terminal),
        ];
        var root = new ServeVerb(terminal).Command;
        foreach (var verb in verbs)
        {
            root.Subcommands.Add(verb.Command);
        }

        return root;
    }

    private static async Task ReportAsync(ParseResult parsed, Terminal terminal, Exception error)
    {
        var kind = FaultLog.KindOf(error);
        terminal.Notice(FaultLog.MessageOf(error));
        if (kind == FaultKind.Input)
        {
            return;
        }

        await using var lab = new LocalLab(DataOption.FolderOf(parsed), terminal);
        if (lab.Folder.HoldsData)
        {
            lab.Get<FaultLog>().Report($"The command {parsed.CommandResult.Command.Name}", error);
        }
        else if (kind == FaultKind.Bug)
        {
            // A verb that works on files must not create a lab, so there is no log to take the details.
            terminal.Notice("There is no lab here, so the details follow.");
            terminal.Notices(error.ToString().Split(Environment.NewLine), prefix: "");
        }
    }

    // This matches the .NET type name in the parser's message, which users should not see.
    [GeneratedRegex(@"as expected type '[^']*(Double|Int32)[^']*'")]
    private static partial Regex NumberTypeName();
}
