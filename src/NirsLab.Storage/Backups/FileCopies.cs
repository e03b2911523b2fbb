using Microsoft.Data.Sqlite;
using NirsLab.Storage.Sessions;

namespace NirsLab.Storage.Backups;

/// <summary>Copies files that may be in use.</summary>
internal static class FileCopies
{
    /// <summary>
    /// Copies a database, as it is at one instant, into one file. Whoever is writing to it is not held up.
    /// </summary>
    public static void Snapshot(string database, string target)
    {
        using var source = SessionFile.Connect(database, SqliteOpenMode.ReadWrite);
        using var copy = SessionFile.Connect(target, SqliteOpenMode.ReadWriteCreate);
        source.BackupDatabase(copy);
    }

    /// <summary>
    /// Copies a file's content. Unlike <see cref="File.Copy(string, string)"/>, it does not make the copy of a
    /// read-only file read-only.
    /// </summary>
    public static void Bytes(string path, string target)
    {
        using var source = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        using var copy = File.Create(target);
        source.CopyTo(copy);
    }
}
