using System.CommandLine;
using NirsLab.Devices.Lsl;

namespace NirsLab.Web.Cli;

/// <summary>The options that say how far a verb's LSL reaches.</summary>
internal sealed class LslOptions
{
    private readonly Option<string?> _hosts = new("--lsl-hosts")
    {
        Description = "Other computers that LSL may reach. Default: only this one.",
        HelpName = "A,B",
    };
    private readonly Option<bool> _network = new("--lsl-network")
    {
        Description = "Let LSL reach the whole local network, by multicast.",
    };

    public LslOptions(Command command)
    {
        command.Options.Add(_hosts);
        command.Options.Add(_network);
    }

    public LslScope Scope(ParseResult parsed) =>
        LslScope.Parse(parsed.GetValue(_hosts) ?? "", parsed.GetValue(_network));
}
