using System.CommandLine;
using NirsLab.Signal;
using NirsLab.Storage.Sessions;
using NirsLab.Web.Features.Reports;
using NirsLab.Web.Features.Review;
using NirsLab.Web.Features.Sessions;

namespace NirsLab.Web.Cli;

internal static class ReportVerb
{
    public static Command Create(Terminal terminal)
    {
        var source = new Argument<string>("FILE|ID")
        {
            Description = "A recording, or a session as the sessions command lists it.",
        };
        var target = new Argument<string>("OUT.html") { Description = "The file to write." };
        var json = SharedOptions.Json();
        var command = new Command("report", "Write a self-contained report of a recording or session.")
        {
            source,
            target,
            json,
        };
        var reading = new ReadingOptions(command);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var name = parsed.GetRequiredValue(source);
                var path = parsed.GetRequiredValue(target);
                var folder = parsed.Folder();
                if (Path.GetExtension(path).ToLowerInvariant() is not (".html" or ".htm"))
                {
                    throw new InputException("End the report's name in .html.");
                }

                if (Path.Exists(name))
                {
                    await WriteAsync(
                        path,
                        await Report.OfAsync(
                            Path.GetFileName(Path.TrimEndingDirectorySeparator(name)),
                            reading.Read(parsed, name, path),
                            PipelineDesign.Review,
                            null,
                            cancellation
                        )
                    );
                }
                else
                {
                    var session = (await SessionsVerb.ListAsync(folder, name)).SingleOrDefault()
                        ?? throw new InputException($"'{name}' is neither a file nor a session in {folder.Root}.");
                    await WriteAsync(
                        path,
                        await Report.OfAsync(
                            new SessionReview(new SessionStore(folder), session),
                            PipelineDesign.Review,
                            cancellation
                        )
                    );
                    await terminal.AuditAsync(
                        folder,
                        AuditAction.Exported,
                        session.StudyId,
                        $"Report of {SessionWording.Name(session)}, to {Path.GetFullPath(path)}"
                    );
                }

                terminal.Notice($"Wrote the report to {path}.");
                if (parsed.GetValue(json))
                {
                    terminal.Json(new { File = Path.GetFullPath(path) });
                }
            }
        );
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
            throw new InputException(
                $"Cannot write {path}. {(error is DirectoryNotFoundException ? "Its folder does not exist." : "The disk may be full, or the place not yours to write to.")}",
                error
            );
        }
    }
}
