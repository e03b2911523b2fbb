using System.CommandLine;
using NirsLab.Formats;

namespace NirsLab.Web.Cli;

internal static class ConvertVerb
{
    public static Command Create(Terminal terminal)
    {
        var source = new Argument<string>("IN")
        {
            Description = "A recording: a file, a vendor's folder or a zip archive.",
        };
        var target = new Argument<string>("OUT") { Description = "The file to write. Its extension gives the format." };
        var json = SharedOptions.Json();
        var command = new Command("convert", "Convert a recording to another format.") { source, target, json };
        var reading = new ReadingOptions(command);
        command.SetAction(parsed =>
        {
            var recording = reading.Read(
                parsed,
                parsed.GetRequiredValue(source),
                notInto: parsed.GetRequiredValue(target)
            );
            string[] notices =
            [
                .. recording.Notices,
                .. RecordingFiles.Write(recording, parsed.GetRequiredValue(target)),
            ];
            terminal.Notices(notices);
            if (parsed.GetValue(json))
            {
                terminal.Json(new { File = Path.GetFullPath(parsed.GetRequiredValue(target)), notices });
            }
        });
        return command;
    }
}
