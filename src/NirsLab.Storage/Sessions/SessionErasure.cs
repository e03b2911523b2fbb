using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;

namespace NirsLab.Storage.Sessions;

/// <summary>Takes erased sessions off the disk. The catalog forgets them first, so an erasure that is cut short can always be finished.</summary>
internal static class SessionErasure
{
    /// <summary>Returns the names of files that could not be deleted, as on Windows while someone reads them.</summary>
    public static async Task<List<string>> DeleteErasedFilesAsync(this SessionStore store)
    {
        await using var catalog = store.Folder.OpenCatalog();
        var erased = await catalog.ErasedSessions.Select(session => session.Id).ToHashSetAsync();
        var left = new List<string>();
        foreach (
            var path in Directory
                .GetFiles(store.Folder.SessionsFolder)
                .Where(path => erased.Contains(Path.GetFileNameWithoutExtension(path)))
        )
        {
            try
            {
                File.Delete(path);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                left.Add(Path.GetFileName(path));
            }
        }

        return left;
    }

    /// <summary>Rewrites the catalog, in whose free pages and log deleted rows would linger. False if it was too busy, or the disk too full.</summary>
    public static async Task<bool> TryScrubCatalogAsync(this SessionStore store)
    {
        try
        {
            await using var connection = SessionFile.Connect(store.Folder.CatalogPath, SqliteOpenMode.ReadWrite);
            return await Task.Run(() =>
            {
                connection.Execute("VACUUM");
                return connection.Query("PRAGMA wal_checkpoint(TRUNCATE)", row => row.GetBoolean(0)) is [false];
            });
        }
        catch (SqliteException)
        {
            return false;
        }
    }
}
