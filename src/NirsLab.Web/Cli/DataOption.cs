using System.CommandLine;

namespace NirsLab.Web.Cli;

/// <summary>The --data option, which every verb takes.</summary>
internal static class DataOption
{
    private const string Name = "--data";

    public static Option<string?> Create() =>
        new(Name)
        {
            Description = "The lab's data folder. Default: NirsLab/lab in your user data folder.",
            HelpName = "DIR",
            Recursive = true,
        };

    /// <summary>Returns the folder that was given, or else one in the user's data directory.</summary>
    public static LabFolder FolderOf(ParseResult parsed, string defaultName = "lab")
    {
        var given = parsed.GetValue<string?>(Name);
        if (given is null)
        {
            var userData = Environment.GetFolderPath(
                Environment.SpecialFolder.LocalApplicationData,
                Environment.SpecialFolderOption.DoNotVerify
            );
            return new LabFolder(Path.Combine(userData, "NirsLab", defaultName));
        }

        if (string.IsNullOrWhiteSpace(given))
        {
            throw new InputException("--data needs a folder.");
        }

        return new LabFolder(given);
    }
}
