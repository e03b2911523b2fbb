using System.CommandLine;
using NirsLab.Signal;
using NirsLab.Storage.Sessions;
using NirsLab.Web.Features.Reports;
using NirsLab.Web.Features.Review;

namespace NirsLab.Web.Cli;

internal static class ReportVerb
{
    public static Command Create(Terminal terminal)
    {
        var source = new Argument<string>("FILE|ID") { Description = "A recording, or a session as the sessions command lists it." };
        var target = new Argument<string>("OUT.html") { Description = "The file to write." };
        var json = SharedOptions.Json();
        var command = new Command("report", "Write a self-contained report of a recording or session.") { source, target, json };
        var reading = new ReadingOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var (name, path, folder) = (parsed.GetRequiredValue(source), parsed.GetRequiredValue(target), parsed.Folder());
            var html = Path.GetExtension(path).ToLowerInvariant() is not (".html" or ".htm") ? throw new InputException("End the report's name in .html.")
                : Path.Exists(name) ? await Report.OfAsync(Path.GetFileName(Path.TrimEndingDirectorySeparator(name)), reading.Read(parsed, name, path), PipelineDesign.Review, null, cancellation)
                : await SessionsVerb.ListAsync(folder, name) is [var session] ? await Report.OfAsync(new SessionReview(new SessionStore(folder), session), PipelineDesign.Review, cancellation)
                : throw new InputException($"'{name}' is neither a file nor a session in {folder.Root}.");
            await WriteAsync(path, html);
            terminal.Notice($"Wrote the report to {path}.");
            if (parsed.GetValue(json))
            {
                terminal.Json(new { File = Path.GetFullPath(path) });
            }
        });
        return command;
    }

    private static async Task WriteAsync(string path, string html)
    {
        var partial = $"{path}.{Guid.NewGuid():N}.part";
        try
        {
            await File.WriteAllTextAsync(partial, html);
            File.Move(partial, path, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            new[] { partial }.Where(File.Exists).ToList().ForEach(File.Delete);
            throw new InputException($"Cannot write {path}. {(error is DirectoryNotFoundException ? "Its folder does not exist." : "The disk may be full, or the place not yours to write to.")}", error);
        }
    }
}
