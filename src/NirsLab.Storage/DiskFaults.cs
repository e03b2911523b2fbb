using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using static SQLitePCL.raw;

namespace NirsLab.Storage;

/// <summary>
/// Recognises the errors that come from a full, failing or locked disk or a damaged database, and not from a bug.
/// </summary>
public static class DiskFaults
{
    /// <summary>This is what a user is told when the catalog cannot be read.</summary>
    public const string DamagedCatalog =
        "The lab's catalog, catalog.db in the data folder, is damaged. The recordings are in files of their own. "
        + "Stop the server, restore the newest sound backup to an empty folder with nirslab restore, and copy newer "
        + "files from the old sessions folder into it. With no backup, move catalog.db away: the next start lists the "
        + "recordings again, but not the studies, subjects and accounts.";

    /// <summary>Returns whether SQLite found that a file is not as it wrote it.</summary>
    public static bool IsCorruption(Exception error) =>
        error.GetBaseException() is SqliteException { SqliteErrorCode: SQLITE_CORRUPT or SQLITE_NOTADB };

    /// <summary>
    /// Returns whether the file system or SQLite could not read or write a file. Use this for the lab's own files,
    /// where a wrong path from the user cannot be the cause.
    /// </summary>
    public static bool IsFileOrDatabaseFailure(Exception error) =>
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
            DbUpdateException { InnerException: { } cause } => IsFileOrDatabaseFailure(cause),
            _ => false,
        };

    /// <summary>
    /// Returns a <see cref="DiskException"/> if the disk is full or failing. Otherwise the path that the user chose is
    /// at fault, and this returns an <see cref="InputException"/>.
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
        if (IsCorruption(error))
        {
            return new DiskException($"{whatFailed}. {DamagedCatalog}", error);
        }

        var cause = CauseOf(error);
        return new DiskException($"{whatFailed} ({cause}). Check the server's free disk space.", error);
    }

    /// <summary>Returns the cause of a file's or a database's failure, as a phrase with no full stop.</summary>
    public static string CauseOf(Exception error)
    {
        if (error.GetBaseException() is not SqliteException sqlite)
        {
            return Causes.Of(error);
        }

        return sqlite.SqliteErrorCode switch
        {
            SQLITE_FULL => Causes.DiskFull,
            SQLITE_IOERR => "the disk is full or failing",
            SQLITE_CANTOPEN => "a file cannot be opened",
            SQLITE_READONLY or SQLITE_PERM => Causes.Denied,
            SQLITE_BUSY or SQLITE_LOCKED => "another program holds a file",
            SQLITE_CORRUPT or SQLITE_NOTADB => "a file is damaged",
            _ => "the database refused a change",
        };
    }
}
