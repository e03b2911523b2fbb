using System.CommandLine;
using NirsLab.Formats;

namespace NirsLab.Web.Cli;

/// <summary>Reads a recording and writes it in another format.</summary>
internal sealed class ConvertVerb : Verb
{
    private readonly Argument<string> _input;
    private readonly Argument<string> _output;
    private readonly Option<bool> _json;
    private readonly ReadingOptions _reading;

    public ConvertVerb(Terminal terminal)
        : base("convert", "Convert a recording to another format.", terminal)
    {
        _input = AddArgument<string>("IN", "A recording: a file, a vendor's folder or a zip archive.");
        _output = AddArgument<string>("OUT", "The file to write. Its extension gives the format.");
        _json = AddJsonOption();
        _reading = new ReadingOptions(Command);
    }

    protected override Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var output = parsed.GetRequiredValue(_output);
        var recording = _reading.Read(parsed, parsed.GetRequiredValue(_input), output);
        var writingNotices = RecordingFiles.Write(recording, output);
        string[] notices = [.. recording.Notices, .. writingNotices];
        Terminal.Notices(notices);
        if (parsed.GetValue(_json))
        {
            Terminal.Json(new { File = Path.GetFullPath(output), notices });
        }

        return Task.CompletedTask;
    }
}
