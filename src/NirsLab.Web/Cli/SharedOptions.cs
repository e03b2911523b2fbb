using System.CommandLine;

namespace NirsLab.Web.Cli;

internal static class SharedOptions
{
    public static Option<string?> Data() =>
        new("--data")
        {
            Description = "The lab's data folder. Default: NirsLab/lab in your user data folder.",
            HelpName = "DIR",
            Recursive = true,
        };

    public static Option<bool> Json() => new("--json") { Description = "Print the result as JSON." };

    public static LabFolder Folder(this ParseResult parsed, string defaultName = "lab") =>
        parsed.GetValue<string?>("--data") switch
        {
            null => new LabFolder(
                Path.Combine(
                    Environment.GetFolderPath(
                        Environment.SpecialFolder.LocalApplicationData,
                        Environment.SpecialFolderOption.DoNotVerify
                    ),
                    "NirsLab",
                    defaultName
                )
            ),
            var given when string.IsNullOrWhiteSpace(given) => throw new InputException("--data needs a folder."),
            var given => new LabFolder(given),
        };
}
