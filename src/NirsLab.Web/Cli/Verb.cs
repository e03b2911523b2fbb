using System.CommandLine;

namespace NirsLab.Web.Cli;

/// <summary>
/// One command of the command line. A verb declares its arguments and options, and does its work in
/// <see cref="RunAsync"/>.
/// </summary>
internal abstract class Verb
{
    protected Verb(string name, string description, Terminal terminal)
    {
        Terminal = terminal;
        Command = new Command(name, description);
        Command.SetAction(RunAsync);
    }

    public Command Command { get; }

    protected Terminal Terminal { get; }

    protected abstract Task RunAsync(ParseResult parsed, CancellationToken cancellation);

    protected Argument<T> AddArgument<T>(string name, string description)
    {
        var argument = new Argument<T>(name) { Description = description };
        Command.Arguments.Add(argument);
        return argument;
    }

    /// <summary>Declares an option.</summary>
    /// <param name="valueName">What the help calls the option's value, such as N or FILE.</param>
    protected Option<T> AddOption<T>(string name, string description, string? valueName = null)
    {
        var option = new Option<T>(name) { Description = description, HelpName = valueName };
        Command.Options.Add(option);
        return option;
    }

    protected Option<bool> AddJsonOption() => AddOption<bool>("--json", "Print the result as JSON.");

    /// <summary>Opens the services of the lab that --data names.</summary>
    protected LocalLab OpenLab(ParseResult parsed) => new(DataOption.FolderOf(parsed), Terminal);
}
