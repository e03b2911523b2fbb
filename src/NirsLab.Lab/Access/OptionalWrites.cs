using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;

namespace NirsLab.Lab.Access;

/// <summary>Writes what is worth noting in the catalog, but not worth failing a request for.</summary>
internal static class OptionalWrites
{
    private static readonly TimeSpan MaxWaitForLock = TimeSpan.FromSeconds(5);

    /// <summary>Makes and saves a change. Returns false if the catalog is full, locked or damaged.</summary>
    public static async Task<bool> TryWriteAsync(this LabFolder folder, Func<CatalogContext, Task> change)
    {
        try
        {
            await using var catalog = folder.OpenCatalog();
            catalog.Database.SetCommandTimeout(MaxWaitForLock);
            await change(catalog);
            await catalog.SaveChangesAsync();
            return true;
        }
        catch (Exception error) when (error is DbUpdateException or SqliteException or DiskException)
        {
            return false;
        }
    }
}
