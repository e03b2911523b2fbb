namespace NirsLab.Storage.Backups;

/// <summary>Checks the folder into which backups go.</summary>
public static class BackupDestination
{
    // These folders exist to have other disks mounted in them.
    private static readonly string[] MountFolders = ["/mnt", "/media", "/run/media", "/Volumes"];

    /// <summary>Returns the full path of a folder for backups, or throws if it cannot be one.</summary>
    public static string Checked(LabFolder lab, string destination)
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

    /// <summary>Returns whether a backup in this folder would be lost together with the lab's own disk.</summary>
    public static bool SharesDiskWith(LabFolder lab, string destination) =>
        DiskOf(Path.GetFullPath(destination)) is { } disk && disk == DiskOf(lab.Root);

    /// <summary>Refuses a path that is meant to be on another disk, while no disk is mounted there.</summary>
    internal static void RequireMounted(string fullPath)
    {
        var isMeantForAnotherDisk =
            !OperatingSystem.IsWindows() && MountFolders.Any(folder => IsWithin(folder, fullPath));
        if (isMeantForAnotherDisk && DiskOf(fullPath) == "/")
        {
            throw new InputException(
                $"No disk is mounted at {fullPath}, so a backup there would stay on the system's own disk. "
                    + "Mount the disk, or choose another folder."
            );
        }
    }

    internal static bool IsWithin(string folder, string path)
    {
        var relative = Path.GetRelativePath(folder, path);
        return !Path.IsPathRooted(relative) && relative.Split(Path.DirectorySeparatorChar)[0] != "..";
    }

    /// <summary>Returns the drive or mount point that holds a path, or null for a network path.</summary>
    private static string? DiskOf(string fullPath) =>
        Directory.GetLogicalDrives().Where(disk => IsWithin(disk, fullPath)).MaxBy(disk => disk.Length);
}
