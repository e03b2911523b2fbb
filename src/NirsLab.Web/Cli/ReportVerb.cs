using System.CommandLine;
using NirsLab.Lab.Review;
using NirsLab.Signal;
using NirsLab.Web.Reports;

namespace NirsLab.Web.Cli;

/// <summary>Writes the report of a recording or of a stored session.</summary>
internal sealed class ReportVerb : Verb
{
    private readonly Argument<string> _input;
    private readonly Argument<string> _output;
    private readonly Option<bool> _json;
    private readonly ReadingOptions _reading;

    public ReportVerb(Terminal terminal)
        : base("report", "Write a self-contained report of a recording or session.", terminal)
    {
        _input = AddArgument<string>("FILE|ID", "A recording, or a session as the sessions command lists it.");
        _output = AddArgument<string>("OUT.html", "The file to write.");
        _json = AddJsonOption();
        _reading = new ReadingOptions(Command);
    }

    protected override async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var input = parsed.GetRequiredValue(_input);
        var output = parsed.GetRequiredValue(_output);
        await using var lab = OpenLab(parsed);
        if (Path.GetExtension(output).ToLowerInvariant() is not (".html" or ".htm"))
        {
            throw new InputException("End the report's name in .html.");
        }

        if (Path.Exists(input))
        {
            var title = Path.GetFileName(Path.TrimEndingDirectorySeparator(input));
            var recording = _reading.Read(parsed, input, output);
            var html = await lab.Get<ReportWriter>().WriteAsync(title, recording, PipelineDesign.Review, cancellation);
            await SaveAsync(output, html);
        }
        else
        {
            await ReportSessionAsync(lab, input, output, cancellation);
        }

        Terminal.Notice($"Wrote the report to {output}.");
        if (parsed.GetValue(_json))
        {
            Terminal.Json(new { File = Path.GetFullPath(output) });
        }
    }

    private static async Task ReportSessionAsync(LocalLab lab, string id, string output, CancellationToken cancellation)
    {
        if (await lab.FindSessionAsync(id) is null)
        {
            throw new InputException($"'{id}' is neither a file nor a session in {lab.Folder.Root}.");
        }

        var reviews = lab.Get<ReviewService>();
        var review = await reviews.OpenAsync(lab.Caller, id);
        var html = await lab.Get<ReportWriter>().WriteAsync(review, PipelineDesign.Review, cancellation);
        await SaveAsync(output, html);
        await reviews.AuditReportAsync(lab.Caller, review, output);
    }

    // The report is written under another name first, so that a failure leaves no partial file.
    private static async Task SaveAsync(string path, string html)
    {
        var partialPath = $"{path}.{Guid.NewGuid():N}.part";
        try
        {
            await File.WriteAllTextAsync(partialPath, html);
            File.Move(partialPath, path, overwrite: true);
        }
        catch (DirectoryNotFoundException error)
        {
            throw new InputException($"Cannot write {path}. Its folder does not exist.", error);
        }
        catch (Exception error) when (DiskFaults.IsFileOrDatabaseFailure(error))
        {
            if (File.Exists(partialPath))
            {
                File.Delete(partialPath);
            }

            throw new DiskException(
                $"Cannot write {path}. The disk may be full, or the place not yours to write to.",
                error
            );
        }
    }
}
