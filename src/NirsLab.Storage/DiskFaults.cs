using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using static SQLitePCL.raw;

namespace NirsLab.Storage;

/// <summary>
/// Tells a disk that is full, failing or locked from a damaged file and from a fault in our own code.
/// </summary>
public static class DiskFaults
{
    /// <summary>Returns whether the file system or SQLite could not get at a file that the lab itself placed.</summary>
    public static bool IsDiskFault(Exception error) =>
        error switch
        {
            IOException or UnauthorizedAccessException => true,
            SqliteException sqlite => sqlite.SqliteErrorCode
                is SQLITE_FULL
                    or SQLITE_IOERR
                    or SQLITE_CANTOPEN
                    or SQLITE_READONLY
                    or SQLITE_PERM
                    or SQLITE_BUSY,
            DbUpdateException { InnerException: { } cause } => IsDiskFault(cause),
            _ => false,
        };

    /// <summary>
    /// Blames a full or failing disk where it is the cause, and otherwise the path that the user chose.
    /// </summary>
    public static Exception DiskOrInput(string message, Exception error)
    {
        if (error is SqliteException { SqliteErrorCode: SQLITE_FULL or SQLITE_IOERR })
        {
            return new DiskException(message, error);
        }

        return DiskException.OrInput(message, error);
    }

    /// <summary>Words a disk's fault for the user.</summary>
    /// <param name="whatFailed">A sentence without its full stop, such as "The session could not be stored".</param>
    public static DiskException Explain(string whatFailed, Exception error)
    {
        var cause = error.GetBaseException().Message.TrimEnd('.');
        return new DiskException($"{whatFailed} ({cause}). Check the server's free disk space.", error);
    }
}
