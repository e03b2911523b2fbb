using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;

namespace NirsLab.Storage.Sessions;

/// <summary>
/// Takes erased sessions off the disk. The catalog forgets them first, so an erasure that is cut short can always be
/// finished.
/// </summary>
public static class SessionErasure
{
    /// <summary>
    /// Deletes the files of erased sessions, and returns the names of those that could not be deleted, as on Windows
    /// while someone reads them.
    /// </summary>
    public static async Task<List<string>> DeleteErasedFilesAsync(this SessionStore store)
    {
        await using var catalog = store.Folder.OpenCatalog();
        var erasedIds = await catalog.ErasedSessions.Select(session => session.Id).ToHashSetAsync();
        var undeleted = new List<string>();
        foreach (var path in Directory.GetFiles(store.Folder.SessionsFolder))
        {
            var isErased = erasedIds.Contains(Path.GetFileNameWithoutExtension(path));
            if (isErased && !TryDelete(path))
            {
                undeleted.Add(Path.GetFileName(path));
            }
        }

        return undeleted;
    }

    /// <summary>
    /// Rewrites the catalog if a subject has withdrawn since the last time, as deleted rows would otherwise remain in
    /// SQLite's free pages and log. Returns false if the catalog was too busy, or the disk too full.
    /// </summary>
    public static async Task<bool> TryScrubCatalogAsync(this SessionStore store)
    {
        try
        {
            await using var catalog = store.Folder.OpenCatalog();

            // These are read first, so that someone who withdraws during the rewrite is not taken to be covered by it.
            var subjectIds = await catalog
                .Subjects.Where(subject => subject.WithdrawnUtc != null && !subject.IsScrubbed)
                .Select(subject => subject.Id)
                .ToListAsync();
            if (subjectIds.Count == 0)
            {
                return true;
            }

            if (!await Task.Run(() => TryRewrite(store.Folder.CatalogPath)))
            {
                return false;
            }

            await catalog
                .Subjects.Where(subject => subjectIds.Contains(subject.Id))
                .ExecuteUpdateAsync(row => row.SetProperty(subject => subject.IsScrubbed, true));
            return true;
        }
        catch (SqliteException)
        {
            return false;
        }
    }

    private static bool TryRewrite(string catalogPath)
    {
        using var connection = SessionFile.Connect(catalogPath, SqliteOpenMode.ReadWrite);
        connection.Execute("VACUUM");
        var wasBusy = connection.Query("PRAGMA wal_checkpoint(TRUNCATE)", row => row.GetBoolean(0)).Single();
        return !wasBusy;
    }

    private static bool TryDelete(string path)
    {
        try
        {
            File.Delete(path);
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}
