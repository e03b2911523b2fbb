using System.CommandLine;
using NirsLab.Formats;

namespace NirsLab.Web.Cli;

/// <summary>
/// The options of every verb that reads a recording. They supply what the file lacks or has wrong.
/// </summary>
internal sealed class ReadingOptions
{
    private readonly Option<string?> _lengthUnit = new("--length-unit")
    {
        Description = "The unit of the file's positions: mm, cm or m.",
        HelpName = "UNIT",
    };
    private readonly Option<double?> _distance = new("--distance")
    {
        Description = "The source-detector distance of pairs that have no positions.",
        HelpName = "MM",
    };
    private readonly Option<double?> _rate = new("--rate")
    {
        Description = "The sample rate of a table that has no time column.",
        HelpName = "HZ",
    };

    public ReadingOptions(Command command)
    {
        command.Options.Add(_lengthUnit);
        command.Options.Add(_distance);
        command.Options.Add(_rate);
    }

    /// <summary>Reads a recording with these options.</summary>
    /// <param name="outputPath">Where the verb's result will be written, which must not be the original.</param>
    /// <param name="loadsMain">Whether the verb needs all of the main stream in memory.</param>
    public Recording Read(ParseResult parsed, string path, string? outputPath = null, bool loadsMain = false)
    {
        if (IsSameFile(path, outputPath))
        {
            throw new InputException("The result would overwrite the original. Give it another name.");
        }

        var options = new ReadOptions
        {
            LengthUnit = parsed.GetValue(_lengthUnit),
            RateHz = parsed.GetValue(_rate),
            LoadsMain = loadsMain,
        };
        return RecordingFiles.Read(path, options).AssumingDistance(parsed.GetValue(_distance));
    }

    private static bool IsSameFile(string first, string? second) =>
        first.Length > 0 && !string.IsNullOrEmpty(second) && Path.GetFullPath(first) == Path.GetFullPath(second);
}
