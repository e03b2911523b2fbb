using System.CommandLine;
using NirsLab.Acquisition;
using NirsLab.Protocols;
using NirsLab.Protocols.Design;
using NirsLab.Protocols.Files;

namespace NirsLab.Web.Cli;

/// <summary>The options of every verb that expands a protocol: the seed, and the subject's number.</summary>
internal sealed class ProtocolOptions
{
    private readonly Option<int?> _seed;
    private readonly Option<int?> _participant = new("--participant")
    {
        Description = "The subject's number in a counterbalanced order, from 1. Default: the seed.",
        HelpName = "N",
    };

    /// <summary>Adds the options to a command.</summary>
    /// <param name="seeded">What the seed decides in this verb, for the help.</param>
    public ProtocolOptions(Command command, string seeded)
    {
        _seed = new Option<int?>("--seed") { Description = $"Seed of {seeded}. Default: a new one.", HelpName = "N" };
        command.Options.Add(_seed);
        command.Options.Add(_participant);
    }

    public static string BuiltInNames => string.Join(", ", BuiltInProtocols.All.Select(protocol => protocol.Name));

    /// <summary>
    /// Returns a built-in or exported protocol. A built-in name wins over a file in the current folder, so a file named
    /// demo must be written as <c>./demo</c>.
    /// </summary>
    public static Protocol Load(string nameOrPath)
    {
        if (BuiltInProtocols.All.FirstOrDefault(protocol => protocol.Name == nameOrPath) is { } builtIn)
        {
            return builtIn;
        }

        if (!File.Exists(nameOrPath))
        {
            throw new InputException(
                $"There is no protocol or file '{nameOrPath}'. The built-in protocols are {BuiltInNames}."
            );
        }

        return ProtocolFile.Read(nameOrPath).Design;
    }

    /// <summary>Returns the seed that was given, or draws a new one.</summary>
    public int Seed(ParseResult parsed) => parsed.GetValue(_seed) ?? LiveSessionPlan.NewSeed();

    public int Participant(ParseResult parsed, int seed)
    {
        var given = parsed.GetValue(_participant);
        if (given < 1)
        {
            throw new InputException($"--participant counts from 1, so it cannot be {given}.");
        }

        // Without --participant the seed is used, so that different seeds give different counterbalanced orders.
        var seedWithoutSign = seed & int.MaxValue;
        return given ?? Math.Max(1, seedWithoutSign);
    }
}
