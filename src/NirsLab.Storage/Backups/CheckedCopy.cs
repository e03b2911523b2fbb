using Microsoft.Data.Sqlite;
using NirsLab.Storage.Sessions;

namespace NirsLab.Storage.Backups;

/// <summary>Copies one file into a backup, and reads the copy back if it is a database.</summary>
internal static class CheckedCopy
{
    /// <summary>Returns false if the file is damaged, or holds only what was salvaged from a damaged one.</summary>
    /// <param name="notice">Told of damage that has not been dealt with.</param>
    public static bool Make(string path, string target, bool isSession, Action<string> notice)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(target)!);
        if (Path.GetExtension(path) != ".db")
        {
            FileCopies.Bytes(path, target);
            return true;
        }

        if (TrySnapshot(path, target) && IsSound(target, isSession))
        {
            return !isSession || !WasSalvaged(target);
        }

        var name = Path.GetFileName(path);
        if (IsSound(path, isSession))
        {
            throw new DiskException($"The copy of {name} is damaged, though the file is not. Try another disk.");
        }

        notice($"{name} is damaged, and was copied as it is. Older backups that may hold a sound copy are kept.");
        string[] suffixes = ["", "-wal"];
        foreach (var suffix in suffixes.Where(suffix => File.Exists(path + suffix)))
        {
            FileCopies.Bytes(path + suffix, target + suffix);
        }

        return false;
    }

    private static bool TrySnapshot(string path, string target)
    {
        try
        {
            FileCopies.Snapshot(path, target);
            return true;
        }
        catch (SqliteException error) when (DiskFaults.IsCorruption(error))
        {
            return false;
        }
    }

    private static bool IsSound(string path, bool isSession) =>
        isSession && IsOfKnownVersion(path) ? SessionCheck.FindDamage(path) is null : DatabaseCheck.IsSound(path);

    private static bool WasSalvaged(string path)
    {
        if (!IsOfKnownVersion(path))
        {
            return false;
        }

        using var reader = new SessionReader(Path.GetFileNameWithoutExtension(path), path, Layer.None);
        return reader.Damage is not null;
    }

    private static bool IsOfKnownVersion(string path)
    {
        try
        {
            using var connection = SessionFile.Connect(path, SqliteOpenMode.ReadWrite);
            return connection.Query("PRAGMA user_version", row => row.GetInt32(0))[0] <= SessionFile.FormatVersion;
        }
        catch (SqliteException error) when (DiskFaults.IsCorruption(error))
        {
            return false;
        }
    }
}
