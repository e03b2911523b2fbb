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

        var folder = Path.Combine(CheckDestination(lab, destination), name);
        var draftFolder = folder + UnfinishedSuffix;
        try
        {
            LabFolder.CreatePrivateFolder(draftFolder);

            // The catalog comes first and the rest is listed after it, so every session that it names is in the backup.
            string[] catalog = File.Exists(lab.CatalogPath) ? [lab.CatalogPath] : [];
            foreach (var path in catalog.Concat(FilesOf(lab).Where(path => path != lab.CatalogPath)))
            {
                cancellation.ThrowIfCancellationRequested();
                Copy(path, Path.Combine(draftFolder, Path.GetRelativePath(lab.Root, path)), notice);
            }

            var checksums = ChecksumsOf(draftFolder);
            var manifest = new BackupManifest(BackupManifest.CurrentVersion, nowUtc, lab.Root, checksums);
            manifest.Write(draftFolder);
            Directory.Move(draftFolder, folder);
            return new Backup(folder, manifest);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or SqliteException)
        {
            throw DiskFaults.DiskOrInput($"The backup to {destination} failed: {error.Message}", error);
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
        var ofThisLab = backups.Where(backup => backup.Manifest.Source == lab.Root);
        return [.. ofThisLab.OrderByDescending(backup => backup.Manifest.MadeUtc)];
    }

    /// <summary>Returns the full path of a folder for backups, or throws if it cannot be one.</summary>
    public static string CheckDestination(LabFolder lab, string destination)
    {
        if (string.IsNullOrWhiteSpace(destination) || destination.Contains('\0'))
        {
            throw new InputException("Name the folder for backups.");
        }

        if (IsWithin(lab.Root, Path.GetFullPath(destination)))
        {
            throw new InputException(
                "A backup inside the data folder would be lost with it. Choose another place, best on another disk."
            );
        }

        return Path.GetFullPath(destination);
    }

    internal static bool IsWithin(string folder, string path)
    {
        var relative = Path.GetRelativePath(folder, path);
        return !Path.IsPathRooted(relative) && relative.Split(Path.DirectorySeparatorChar)[0] != "..";
    }

    private static Dictionary<string, string> ChecksumsOf(string folder)
    {
        var checksums = new Dictionary<string, string>();
        foreach (var path in Directory.GetFiles(folder, "*", SearchOption.AllDirectories))
        {
            var name = Path.GetRelativePath(folder, path).Replace(Path.DirectorySeparatorChar, '/');
            checksums.Add(name, BackupManifest.FlushAndHash(path));
        }

        return checksums;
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
            if (Path.GetExtension(path) is not (".lock" or ".db-wal" or ".db-shm" or ".db-journal"))
            {
                yield return path;
            }
        }
    }

    private static void Copy(string path, string target, Action<string> notice)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(target)!);
        try
        {
            if (Path.GetExtension(path) == ".db")
            {
                FileCopies.Snapshot(path, target);
            }
            else
            {
                FileCopies.Bytes(path, target);
            }
        }
        catch (SqliteException error)
            when (error.SqliteErrorCode is SQLitePCL.raw.SQLITE_CORRUPT or SQLitePCL.raw.SQLITE_NOTADB)
        {
            notice($"{Path.GetFileName(path)} is damaged, and was copied as it is.");

            // The database is copied along with its write-ahead log, if it has one.
            string[] suffixes = ["", "-wal"];
            foreach (var suffix in suffixes.Where(suffix => File.Exists(path + suffix)))
            {
                FileCopies.Bytes(path + suffix, target + suffix);
            }
        }
    }
}
