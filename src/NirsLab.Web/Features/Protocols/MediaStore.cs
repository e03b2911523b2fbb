using Microsoft.EntityFrameworkCore;
using NirsLab.Protocols.Design;
using NirsLab.Protocols.Files;

namespace NirsLab.Web.Features.Protocols;

/// <summary>The images and sounds of protocols. A file is named by its content and never changes.</summary>
internal sealed class MediaStore(LabFolder folder)
{
    private const string What = "image or sound";

    public static void CheckTotal(long bytes)
    {
        if (bytes > ProtocolFile.MediaLimitMegabytes << 20)
        {
            throw new InputException(
                $"The images and sounds come to {Math.Ceiling(bytes / (double)(1 << 20))} MB; the most for one protocol is {ProtocolFile.MediaLimitMegabytes} MB."
            );
        }
    }

    /// <summary>Checks no access: the caller must know that whoever asks may have it.</summary>
    public (string Path, string ContentType) Locate(string hash)
    {
        using var catalog = folder.OpenCatalog();
        return OnDisk(catalog.Media.AsNoTracking().FirstOrDefault(media => media.Hash == hash));
    }

    public async Task<(string Path, string ContentType)> LocateAsync(Caller caller, int studyId, string hash)
    {
        await using var catalog = folder.OpenCatalog();
        return OnDisk(
            await catalog.MediaOf(caller).RequireAsync(media => media.StudyId == studyId && media.Hash == hash, What)
        );
    }

    public async Task<MediaRef> AddAsync(Caller caller, int studyId, string name, byte[] content, MediaKind kind)
    {
        caller.RequireOperator();
        name = TypedText.Required(name, "file's name", 255);
        var file = MediaFile.Checked(name, content, kind);
        await using var catalog = folder.OpenCatalog();
        await using var transaction = await catalog.Database.BeginTransactionAsync();
        await catalog.StudiesOf(caller).RequireAsync(study => study.Id == studyId, "study");
        await KeepAsync(catalog, studyId, [file]);
        await transaction.CommitAsync();
        return new MediaRef(file.Hash, name);
    }

    /// <summary>Within the caller's transaction. A file is on disk before any row names it.</summary>
    public async Task KeepAsync(CatalogContext catalog, int studyId, IEnumerable<MediaFile> files)
    {
        foreach (var file in files)
        {
            Write(file);
            if (await catalog.Media.FindAsync(studyId, file.Hash) is null)
            {
                catalog.Media.Add(
                    new StudyMedia
                    {
                        StudyId = studyId,
                        Hash = file.Hash,
                        ContentType = file.ContentType,
                        Bytes = file.Content.Length,
                    }
                );
            }
        }

        await catalog.SaveChangesAsync();
    }

    /// <summary>Refuses a design that names what its study does not have, so that knowing a hash opens no other study's file.</summary>
    public async Task RequireAsync(CatalogContext catalog, int studyId, Protocol design)
    {
        var rows = new HashSet<StudyMedia>();
        foreach (var use in MediaUse.In(design))
        {
            var row = await catalog.Media.FindAsync(studyId, use.Media.Hash);
            if (
                row is null
                || MediaFile.KindOf(row.ContentType) != use.Kind
                || !File.Exists(folder.MediaPath(row.Hash))
            )
            {
                throw Missing(use);
            }

            rows.Add(row);
        }

        CheckTotal(rows.Sum(row => row.Bytes));
    }

    /// <summary>The content of a saved design's media.</summary>
    public async Task<List<MediaFile>> ReadAsync(Protocol design)
    {
        var files = new List<MediaFile>();
        foreach (var use in MediaUse.In(design).DistinctBy(use => use.Media.Hash))
        {
            var path = folder.MediaPath(use.Media.Hash);
            var file = File.Exists(path)
                ? MediaFile.Checked(use.Media.Name, await File.ReadAllBytesAsync(path), use.Kind)
                : null;
            files.Add(file?.Hash == use.Media.Hash ? file : throw Missing(use));
        }

        return files;
    }

    private static InputException Missing(MediaUse use) =>
        new($"{use.Field}: {use.Media.Name} is missing from this study. Upload it again in the designer.");

    private (string Path, string ContentType) OnDisk(StudyMedia? media)
    {
        if (media is null || !File.Exists(folder.MediaPath(media.Hash)))
        {
            throw new NotFoundException(What);
        }

        return (folder.MediaPath(media.Hash), media.ContentType);
    }

    private void Write(MediaFile file)
    {
        try
        {
            var path = folder.MediaPath(file.Hash);
            if (File.Exists(path) && file.Content.Span.SequenceEqual(File.ReadAllBytes(path)))
            {
                return;
            }

            using var scratch = folder.CreateScratch();
            using (var stream = File.Create(scratch.PathOf(file.Hash)))
            {
                stream.Write(file.Content.Span);
                stream.Flush(flushToDisk: true);
            }

            File.Move(scratch.PathOf(file.Hash), path, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException("The file could not be stored. Check the server's free disk space.", error);
        }
    }
}
