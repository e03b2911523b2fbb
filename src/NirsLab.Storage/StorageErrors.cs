using Microsoft.Data.Sqlite;

namespace NirsLab.Storage;

/// <summary>Tells a full or failing disk from a path that the user chose wrongly.</summary>
internal static class StorageErrors
{
    /// <summary>Returns a disk exception for a full or failing disk, and otherwise an input exception.</summary>
    public static Exception DiskOrInput(string message, Exception error)
    {
        if (error is SqliteException { SqliteErrorCode: SQLitePCL.raw.SQLITE_FULL or SQLitePCL.raw.SQLITE_IOERR })
        {
            return new DiskException(message, error);
        }

        return DiskException.OrInput(message, error);
    }
}
