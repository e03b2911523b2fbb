using System.CommandLine;
using System.CommandLine.Help;
using NirsLab.Lab.Accounts;
using NirsLab.Web.Hosting;

namespace NirsLab.Web.Cli;

/// <summary>Runs the server. This is what the program does when it is given no verb.</summary>
internal sealed class ServeVerb : Verb
{
    private readonly Option<bool> _demo;
    private readonly Option<string?> _urls;
    private readonly Option<string?> _proxy;
    private readonly Option<string?> _passwordLink;

    public ServeVerb(Terminal terminal)
        : base(
            "nirslab",
            "Runs a lab's fNIRS experiments from the browser. With no command, runs the server.",
            terminal
        )
    {
        _demo = AddOption<bool>("--demo", "Run a demo lab, in a folder of its own and for this computer only.");
        _urls = AddOption<string?>("--urls", $"Where to listen. Default: {ServerOptions.DefaultUrl}", "URL");
        _proxy = AddOption<string?>(
            "--proxy",
            "The addresses or networks of the HTTPS proxy in front, separated by commas.",
            "ADDRESSES"
        );
        _passwordLink = AddOption<string?>(
            "--password-link",
            "Also print a link by which this administrator sets a new password.",
            "USER"
        );
        Command.Options.Add(DataOption.Create());
        Command.Options.Add(new HelpOption());
        Command.Options.Add(new VersionOption());
    }

    protected override async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var isDemo = parsed.GetValue(_demo);
        var folder = DataOption.FolderOf(parsed, defaultName: isDemo ? "demo" : "lab");
        var urls = parsed.GetValue(_urls) ?? Environment.GetEnvironmentVariable("ASPNETCORE_URLS");
        var options = ServerOptions.From(folder, urls, isDemo, parsed.GetValue(_proxy));
        await using var server = await LabServer.StartAsync(options);
        if (parsed.GetValue(_passwordLink) is { } administrator)
        {
            await PrintPasswordLinkAsync(server, administrator);
        }

        foreach (var line in server.Greeting)
        {
            Terminal.Line(line);
        }

        await server.WaitForShutdownAsync(cancellation);
    }

    private async Task PrintPasswordLinkAsync(LabServer server, string administrator)
    {
        var accounts = server.Services.GetRequiredService<AccountService>();
        var link = await accounts.RecoveryLinkAsync(new CommandLineCaller(Terminal.Notice), administrator);
        Terminal.Line("Set a new password with this one-time link:");
        Terminal.Line($"  {new Uri(server.Address, link).AbsoluteUri}");
        Terminal.Line();
    }
}
