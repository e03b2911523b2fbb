using System.Globalization;
using Microsoft.Data.Sqlite;

namespace NirsLab.Storage.Backups;

/// <summary>A complete copy of a data folder, with checksums.</summary>
public sealed record Backup(string Folder, BackupManifest Manifest)
{
    private const string Prefix = "nirslab-";
    private const string UnfinishedSuffix = ".partial";
    private const int RandomSuffixLength = 4;

    /// <summary>
    /// Copies the lab to a new folder inside the destination, even while sessions are being recorded. The folder gets
    /// its final name only once it is complete.
    /// </summary>
    /// <param name="notice">Is told of the lab's files that are damaged.</param>
    public static Backup Make(
        LabFolder lab,
        string destination,
        DateTime nowUtc,
        Action<string> notice,
        CancellationToken cancellation
    )
    {
        var randomSuffix = Guid.NewGuid().ToString("N")[..RandomSuffixLength];
        var name = string.Create(CultureInfo.InvariantCulture, $"{Prefix}{nowUtc:yyyyMMdd-HHmmss}-{randomSuffix}");
        if (!lab.HoldsData)
        {
            throw new InputException($"There is no lab in {lab.Root} to back up.");
        }

        var fullPath = BackupDestination.Checked(lab, destination);
        BackupDestination.RequireMounted(fullPath);
        var folder = Path.Combine(fullPath, name);
        var draftFolder = folder + UnfinishedSuffix;
        try
        {
            LabFolder.CreatePrivateFolder(draftFolder);

            // The catalog comes first and the rest is listed after it, so every session that it names is in the backup.
            string[] catalog = File.Exists(lab.CatalogPath) ? [lab.CatalogPath] : [];
            var damaged = new List<string>();
            foreach (var path in catalog.Concat(FilesOf(lab).Where(path => path != lab.CatalogPath)))
            {
                cancellation.ThrowIfCancellationRequested();
                var target = Path.Combine(draftFolder, Path.GetRelativePath(lab.Root, path));
                var isSession = Path.GetDirectoryName(path) == lab.SessionsFolder;
                if (!CheckedCopy.Make(path, target, isSession, notice))
                {
                    damaged.Add(NameWithin(lab.Root, path));
                }
            }

            var checksums = ChecksumsOf(draftFolder);
            var manifest = new BackupManifest(BackupManifest.CurrentVersion, nowUtc, lab.Root, checksums)
            {
                Damaged = damaged,
            };
            manifest.Write(draftFolder);
            Directory.Move(draftFolder, folder);
            return new Backup(folder, manifest);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or SqliteException)
        {
            throw DiskFaults.DiskOrInput($"The backup to {destination} failed: {DiskFaults.CauseOf(error)}.", error);
        }
        finally
        {
            if (Directory.Exists(draftFolder))
            {
                Directory.Delete(draftFolder, recursive: true);
            }
        }
    }

    /// <summary>Lists this lab's backups in a folder, newest first.</summary>
    public static List<Backup> List(LabFolder lab, string destination)
    {
        if (!Directory.Exists(destination))
        {
            return [];
        }

        var finished = Directory
            .GetDirectories(destination, $"{Prefix}*")
            .Where(folder => !folder.EndsWith(UnfinishedSuffix, StringComparison.Ordinal));
        var backups = finished.Select(TryOpen).OfType<Backup>();
        var labsFolders = FormerFolders.Of(lab.Root).Append(lab.Root).ToHashSet();
        var ofThisLab = backups.Where(backup => labsFolders.Contains(backup.Manifest.Source));
        return [.. ofThisLab.OrderByDescending(backup => backup.Manifest.MadeUtc)];
    }

    private static Backup? TryOpen(string folder)
    {
        try
        {
            return new Backup(folder, BackupManifest.Read(folder));
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static IEnumerable<string> FilesOf(LabFolder lab)
    {
        // Scratch folders are skipped, since they may vanish while they are being listed.
        var folders = Directory.GetDirectories(lab.Root).Where(folder => folder != lab.ScratchFolder);
        var nestedFiles = folders.SelectMany(folder => Directory.GetFiles(folder, "*", SearchOption.AllDirectories));
        foreach (var path in Directory.GetFiles(lab.Root).Concat(nestedFiles))
        {
            if (Path.GetExtension(path) is not (".lock" or ".reserve" or ".db-wal" or ".db-shm" or ".db-journal"))
            {
                yield return path;
            }
        }
    }

    private static Dictionary<string, string> ChecksumsOf(string folder)
    {
        var paths = Directory.GetFiles(folder, "*", SearchOption.AllDirectories);
        return paths.ToDictionary(path => NameWithin(folder, path), BackupManifest.FlushAndHash);
    }

    private static string NameWithin(string folder, string path) =>
        Path.GetRelativePath(folder, path).Replace(Path.DirectorySeparatorChar, '/');
}
