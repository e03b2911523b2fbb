using Microsoft.EntityFrameworkCore;
using NirsLab.Protocols.Design;
using NirsLab.Protocols.Files;

namespace NirsLab.Lab.Protocols;

/// <summary>Where an image or sound lies on the server, and its media type.</summary>
public sealed record MediaLocation(string Path, string ContentType);

/// <summary>
/// Keeps the images and sounds of protocols. A file is named by the hash of its content, and never changes.
/// </summary>
public sealed class MediaStore(LabFolder folder)
{
    private const string Noun = "image or sound";
    private const long BytesPerMegabyte = 1 << 20;
    private const int MaxNameLength = 255;

    /// <summary>Refuses media that are together too large for one protocol.</summary>
    public static void CheckTotal(long bytes)
    {
        if (bytes > ProtocolFile.MediaLimitMegabytes * BytesPerMegabyte)
        {
            var megabytes = Math.Ceiling((double)bytes / BytesPerMegabyte);
            throw new InputException(
                $"The images and sounds come to {megabytes} MB; "
                    + $"the most for one protocol is {ProtocolFile.MediaLimitMegabytes} MB."
            );
        }
    }

    /// <summary>
    /// Finds a file without checking access. Call this only for someone who is known to be allowed to have it.
    /// </summary>
    public MediaLocation Locate(string hash)
    {
        using var catalog = folder.OpenCatalog();
        return LocationOf(catalog.Media.AsNoTracking().FirstOrDefault(media => media.Hash == hash));
    }

    /// <summary>Finds a file of one of the caller's studies.</summary>
    public async Task<MediaLocation> LocateAsync(Caller caller, int studyId, string hash)
    {
        await using var catalog = folder.OpenCatalog();
        var row = await catalog
            .MediaOf(caller)
            .RequireAsync(media => media.StudyId == studyId && media.Hash == hash, Noun);
        return LocationOf(row);
    }

    /// <summary>Stores an uploaded file in a study, and returns how a protocol refers to it.</summary>
    public async Task<MediaRef> AddAsync(Caller caller, int studyId, string name, byte[] content, MediaKind kind)
    {
        caller.RequireOperator();
        name = TypedText.Required(name, "file's name", MaxNameLength);
        var file = MediaFile.Checked(name, content, kind);
        await using var catalog = folder.OpenCatalog();
        await using var transaction = await catalog.Database.BeginTransactionAsync();
        await catalog.RequireStudyAsync(caller, studyId);
        await KeepAsync(catalog, studyId, [file]);
        await transaction.CommitAsync();
        return new MediaRef(file.Hash, name);
    }

    /// <summary>
    /// Gives a study these files, within the catalog's open transaction. Each is on disk before any row names it.
    /// </summary>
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

    /// <summary>
    /// Refuses a design that names a file which its study does not have, so that nobody can reach another study's file
    /// by knowing its hash.
    /// </summary>
    public async Task RequireAsync(CatalogContext catalog, int studyId, Protocol design)
    {
        var rows = new HashSet<StudyMedia>();
        foreach (var usage in MediaUse.In(design))
        {
            var row = await catalog.Media.FindAsync(studyId, usage.Media.Hash);
            if (row is null || MediaFile.KindOf(row.ContentType) != usage.Kind || !IsOnDisk(row.Hash))
            {
                throw Missing(usage);
            }

            rows.Add(row);
        }

        CheckTotal(rows.Sum(row => row.Bytes));
    }

    /// <summary>Reads every image and sound of a saved design.</summary>
    public async Task<List<MediaFile>> ReadAsync(Protocol design)
    {
        var files = new List<MediaFile>();
        foreach (var usage in MediaUse.In(design).DistinctBy(usage => usage.Media.Hash))
        {
            if (!IsOnDisk(usage.Media.Hash))
            {
                throw Missing(usage);
            }

            var content = await File.ReadAllBytesAsync(folder.MediaPath(usage.Media.Hash));
            var file = MediaFile.Checked(usage.Media.Name, content, usage.Kind);
            if (file.Hash != usage.Media.Hash)
            {
                throw Missing(usage);
            }

            files.Add(file);
        }

        return files;
    }

    private static InputException Missing(MediaUse usage) =>
        new($"{usage.Field}: {usage.Media.Name} is missing from this study. Upload it again in the designer.");

    private bool IsOnDisk(string hash) => File.Exists(folder.MediaPath(hash));

    private MediaLocation LocationOf(StudyMedia? media)
    {
        if (media is null || !IsOnDisk(media.Hash))
        {
            throw new NotFoundException(Noun);
        }

        return new MediaLocation(folder.MediaPath(media.Hash), media.ContentType);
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
            var draftPath = scratch.PathOf(file.Hash);
            using (var stream = File.Create(draftPath))
            {
                stream.Write(file.Content.Span);
                stream.Flush(flushToDisk: true);
            }

            File.Move(draftPath, path, overwrite: true);
        }
        catch (Exception error) when (DiskFaults.IsFileOrDatabaseFailure(error))
        {
            throw new DiskException("The file could not be stored. Check the server's free disk space.", error);
        }
    }
}
