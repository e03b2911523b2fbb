using System.CommandLine;
using System.CommandLine.Help;
using NirsLab.Web.Features.Accounts;
using NirsLab.Web.Hosting;

namespace NirsLab.Web.Cli;

internal static class ServeVerb
{
    public static Command Create(Terminal terminal)
    {
        var demo = new Option<bool>("--demo")
        {
            Description = "Run a demo lab, in a folder of its own and for this computer only.",
        };
        var urls = new Option<string?>("--urls")
        {
            Description = $"Where to listen. Default: {ServerOptions.DefaultUrl}",
            HelpName = "URL",
        };
        var proxy = new Option<string?>("--proxy")
        {
            Description = "The addresses or networks of the HTTPS proxy in front, separated by commas.",
            HelpName = "ADDRESSES",
        };
        var reset = new Option<string?>("--password-link")
        {
            Description = "Also print a link by which this administrator sets a new password.",
            HelpName = "USER",
        };
        var command = new Command(
            "nirslab",
            "Runs a lab's fNIRS experiments from the browser. With no command, runs the server."
        )
        {
            demo,
            urls,
            proxy,
            reset,
            SharedOptions.Data(),
            new HelpOption(),
            new VersionOption(),
        };
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var isDemo = parsed.GetValue(demo);
                var listenOn = parsed.GetValue(urls) ?? Environment.GetEnvironmentVariable("ASPNETCORE_URLS");
                await using var server = await LabServer.StartAsync(
                    ServerOptions.From(parsed.Folder(isDemo ? "demo" : "lab"), listenOn, isDemo, parsed.GetValue(proxy))
                );
                if (parsed.GetValue(reset) is { } administrator)
                {
                    var link = await server
                        .Services.GetRequiredService<AccountService>()
                        .RecoveryLinkAsync(administrator, CommandAudit.Actor);
                    terminal.Line(
                        $"Set a new password with this one-time link:{Environment.NewLine}  {new Uri(server.Address, link).AbsoluteUri}{Environment.NewLine}"
                    );
                }

                foreach (var line in server.Greeting)
                {
                    terminal.Line(line);
                }

                await server.WaitForShutdownAsync(cancellation);
            }
        );
        return command;
    }
}
