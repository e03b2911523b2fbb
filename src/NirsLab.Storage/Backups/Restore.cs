namespace NirsLab.Storage.Backups;

/// <summary>Restores a data folder from a backup.</summary>
public static class Restore
{
    /// <summary>
    /// Fills an empty data folder, and compares each copy with its checksum. If one differs, the folder is left empty.
    /// </summary>
    public static BackupManifest Into(LabFolder lab, string backup, CancellationToken cancellation)
    {
        var manifest = BackupManifest.Read(backup);
        var staging = Path.Combine(lab.Root, ".restoring");
        try
        {
            var root = LabFolder.CreatePrivateFolder(lab.Root);
            if (root.EnumerateFileSystemInfos().Any(entry => entry.FullName != staging))
            {
                throw new InputException(
                    $"{lab.Root} is not empty. A backup is restored to an empty folder, so that nothing is overwritten."
                );
            }

            Discard(staging);
            Directory.CreateDirectory(staging);
            foreach (var (name, expectedChecksum) in manifest.Files)
            {
                cancellation.ThrowIfCancellationRequested();
                if (name.Contains('\0') || !BackupDestination.IsWithin(staging, Path.Combine(staging, name)))
                {
                    throw new InputException($"The backup names a file outside itself: {name}.");
                }

                var target = Path.Combine(staging, name);
                Directory.CreateDirectory(Path.GetDirectoryName(target)!);
                FileCopies.Bytes(Path.Combine(backup, name), target);
                if (BackupManifest.FlushAndHash(target) != expectedChecksum)
                {
                    throw new InputException(
                        $"The backup is damaged: {name} does not match its checksum. Nothing was restored."
                    );
                }
            }

            if (manifest.Source != lab.Root)
            {
                FormerFolders.Add(staging, manifest.Source);
            }

            foreach (var entry in Directory.GetFileSystemEntries(staging))
            {
                Directory.Move(entry, Path.Combine(lab.Root, Path.GetFileName(entry)));
            }

            return manifest;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw DiskFaults.DiskOrInput($"The backup cannot be restored: {DiskFaults.CauseOf(error)}.", error);
        }
        finally
        {
            Discard(staging);
        }
    }

    private static void Discard(string folder)
    {
        if (Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }
    }
}
