using Microsoft.EntityFrameworkCore;
using NirsLab.Formats;
using NirsLab.Web.Shell;

namespace NirsLab.Web.Features.Recordings;

/// <summary>The files that a study keeps for replay.</summary>
internal sealed class RecordingService(LabFolder folder, TimeProvider time)
{
    public const long SizeLimitBytes = 2L << 30;

    public async Task<List<Upload>> ListAsync(Caller caller)
    {
        await using var catalog = folder.OpenCatalog();
        return await catalog.UploadsOf(caller).AsNoTracking().Include(upload => upload.Study).OrderByDescending(upload => upload.Id).ToListAsync();
    }

    /// <summary>Keeps the file only once it has been read as a recording.</summary>
    /// <param name="receive">Writes the file's content.</param>
    public async Task<Upload> AddAsync(Caller caller, int studyId, string name, Func<Stream, Task> receive, CancellationToken cancellation)
    {
        caller.RequireOperator();
        name = TypedText.Required(name, "file's name", 255);
        await using var catalog = folder.OpenCatalog();
        await catalog.StudiesOf(caller).RequireAsync(study => study.Id == studyId, "study");

        using var scratch = folder.CreateScratch();
        var storedName = Guid.NewGuid().ToString("N") + PlainExtension(name);
        try
        {
            await using (var file = File.Create(scratch.PathOf(storedName)))
            {
                await receive(file);
            }

            var upload = Describe(await Task.Run(() => RecordingFiles.Read(scratch.PathOf(storedName)), cancellation));
            (upload.StudyId, upload.Name, upload.StoredName) = (studyId, name, storedName);
            cancellation.ThrowIfCancellationRequested();
            catalog.Uploads.Add(upload);
            await using var transaction = await catalog.Database.BeginTransactionAsync(CancellationToken.None);
            await catalog.SaveChangesAsync(CancellationToken.None);
            File.Move(scratch.PathOf(storedName), folder.UploadPath(storedName));
            await transaction.CommitAsync(CancellationToken.None);
            return upload;
        }
        catch (InputException error)
        {
            throw new InputException(error.Message.Replace(storedName, name, StringComparison.Ordinal), error);
        }
        catch (IOException error)
        {
            throw new InputException($"{name} could not be stored. Check the connection and the server's free disk space.", error);
        }
    }

    public async Task SetDistanceAsync(Caller caller, int id, double? distanceMm)
    {
        caller.RequireOperator();
        await using var catalog = folder.OpenCatalog();
        var upload = await catalog.UploadsOf(caller).RequireAsync(candidate => candidate.Id == id, "recording");
        upload.AssumedDistanceMm = distanceMm is >= 1 and <= 100 ? distanceMm : throw new InputException("The distance must be from 1 to 100 mm.");
        await catalog.SaveChangesAsync();
    }

    /// <summary>Sessions that replayed it keep their own copy of the samples.</summary>
    public async Task DeleteAsync(Caller caller, int id)
    {
        caller.RequireOperator();
        await using var catalog = folder.OpenCatalog();
        var upload = await catalog.UploadsOf(caller).RequireAsync(candidate => candidate.Id == id, "recording");
        catalog.Uploads.Remove(upload);
        await catalog.SaveChangesAsync();
        File.Delete(folder.UploadPath(upload.StoredName));
    }

    private static string PlainExtension(string name) =>
        Path.GetExtension(name) is { Length: > 1 and <= 10 } extension && extension[1..].All(char.IsAsciiLetterOrDigit) ? extension : "";

    private Upload Describe(Recording recording) => new()
    {
        UploadedUtc = time.GetUtcNow().UtcDateTime,
        Summary = string.Join("; ", recording.Streams.Select(stream =>
            $"{Wording.Of(stream.Info.Kind)}: {Wording.Count(stream.Info.Channels.Count, "channel")} at {stream.Info.RateHz:0.##} Hz")),
        Seconds = recording.Main.EndSeconds,
        MarkerCount = recording.Markers.Count,
        Notices = [.. recording.Notices],
        NeedsDistance = recording.Main.Info.Kind != StreamKind.Hemoglobin && recording.Main.Info.Pairs().Any(pair => recording.Montage.DistanceMm(pair) is null),
    };
}
