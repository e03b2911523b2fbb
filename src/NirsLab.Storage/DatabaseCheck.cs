using Microsoft.Data.Sqlite;
using NirsLab.Storage.Sessions;

namespace NirsLab.Storage;

/// <summary>Tells whether an SQLite file is damaged.</summary>
internal static class DatabaseCheck
{
    /// <summary>Returns whether every page, table and index of a database is in order.</summary>
    public static bool IsSound(string path)
    {
        try
        {
            using var connection = SessionFile.Connect(path, SqliteOpenMode.ReadWrite);
            return IsSound(connection);
        }
        catch (SqliteException error) when (DiskFaults.IsCorruption(error))
        {
            return false;
        }
    }

    public static bool IsSound(SqliteConnection connection) =>
        connection.Query("PRAGMA integrity_check(1)", row => row.GetString(0)) is ["ok"];
}
