using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using NirsLab.Storage.Catalog;
using NirsLab.Storage.Sessions;

namespace NirsLab.Storage;

/// <summary>The folder that holds everything a lab has stored, with the paths of its parts.</summary>
public sealed class LabFolder
{
    private static readonly TimeSpan MigrationTimeout = TimeSpan.FromSeconds(60);
    private readonly Lazy<DbContextOptions<CatalogContext>> _catalogOptions;

    public LabFolder(string root)
    {
        Root = Path.TrimEndingDirectorySeparator(Path.GetFullPath(root));

        // A verb that only looks for plugins need not load the database's libraries.
        _catalogOptions = new Lazy<DbContextOptions<CatalogContext>>(BuildCatalogOptions);
    }

    public string Root { get; }

    public bool HoldsData => File.Exists(CatalogPath) || Directory.Exists(SessionsFolder);

    public string PluginsFolder => Path.Combine(Root, "plugins");

    /// <summary>Tests replace this, to stand in for a full disk.</summary>
    internal Func<string, long> MeasureFreeBytes { get; set; } = path => new DriveInfo(path).AvailableFreeSpace;

    public string KeysFolder => Path.Combine(Root, "keys");

    internal string SessionsFolder => Path.Combine(Root, "sessions");

    internal string CatalogPath => Path.Combine(Root, "catalog.db");

    private string MediaFolder => Path.Combine(Root, "media");

    internal string ScratchFolder => Path.Combine(Root, "scratch");

    /// <summary>
    /// Creates a folder that only its owner can read, since it will hold the sign-in keys and every study. One that
    /// exists keeps its permissions.
    /// </summary>
    internal static DirectoryInfo CreatePrivateFolder(string path) =>
        OperatingSystem.IsWindows()
            ? Directory.CreateDirectory(path)
            : Directory.CreateDirectory(
                path,
                UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute
            );

    public string MediaPath(string hash) => Path.Combine(MediaFolder, hash);

    /// <summary>Creates a folder for work in progress, on the same disk as its destination.</summary>
    public Scratch CreateScratch() => new(Path.Combine(ScratchFolder, Guid.NewGuid().ToString("N")));

    public CatalogContext OpenCatalog() => new(_catalogOptions.Value);

    /// <summary>Returns the free space, or null where the system cannot tell, as for a network path.</summary>
    internal long? FreeBytes()
    {
        try
        {
            return MeasureFreeBytes(Directory.Exists(SessionsFolder) ? SessionsFolder : Root);
        }
        catch (Exception error) when (error is ArgumentException or IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <summary>Creates the folder, or brings its catalog up to date.</summary>
    public async Task PrepareAsync()
    {
        try
        {
            CreatePrivateFolder(Root);
            new DiskReserve(this).ReleaseIfNeeded();
            Directory.CreateDirectory(SessionsFolder);
            Directory.CreateDirectory(PluginsFolder);
            Directory.CreateDirectory(MediaFolder);
            using var migrationLock = await FileLock.TakeAsync(Path.Combine(Root, "catalog.lock"), MigrationTimeout);
            await MigrateAsync();
        }
        catch (Exception error) when (DiskFaults.IsCorruption(error))
        {
            throw new DiskException(DiskFaults.DamagedCatalog, error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or SqliteException)
        {
            throw DiskFaults.DiskOrInput($"The data folder {Root} cannot be used: {DiskFaults.CauseOf(error)}.", error);
        }
    }

    /// <summary>Returns whether there is a readable catalog of exactly this version.</summary>
    public async Task<bool> IsCurrentAsync()
    {
        try
        {
            await using var catalog = OpenCatalog();
            if (!File.Exists(CatalogPath))
            {
                return false;
            }

            var applied = await catalog.Database.GetAppliedMigrationsAsync();
            return applied.SequenceEqual(catalog.Database.GetMigrations());
        }
        catch (SqliteException)
        {
            return false;
        }
    }

    /// <summary>Reads the whole catalog, and returns false if any of it is damaged.</summary>
    public bool IsCatalogSound() => !File.Exists(CatalogPath) || DatabaseCheck.IsSound(CatalogPath);

    /// <summary>
    /// Keeps the catalog's working files in being until the result is disposed. SQLite would otherwise create them for
    /// each use, which a full disk refuses. Returns null if the catalog cannot be opened.
    /// </summary>
    public IDisposable? TryKeepCatalogOpen()
    {
        SqliteConnection? connection = null;
        try
        {
            connection = SessionFile.Connect(CatalogPath, SqliteOpenMode.ReadWrite);
            connection.Execute("SELECT count(*) FROM sqlite_schema");
            return connection;
        }
        catch (SqliteException)
        {
            connection?.Dispose();
            return null;
        }
    }

    /// <summary>Claims the folder for one server, since two would each believe that a rig is free.</summary>
    public IDisposable ClaimForServer()
    {
        var claim = FileLock.TryTake(Path.Combine(Root, "server.lock"));
        if (claim is null)
        {
            throw new InputException(
                $"Another NirsLab server is using {Root}. Stop it, or choose another folder with --data."
            );
        }

        if (Directory.Exists(ScratchFolder))
        {
            Directory.Delete(ScratchFolder, recursive: true);
        }

        return claim;
    }

    private DbContextOptions<CatalogContext> BuildCatalogOptions()
    {
        var connection = new SqliteConnectionStringBuilder { DataSource = CatalogPath, Pooling = false };
        var builder = new DbContextOptionsBuilder<CatalogContext>();
        builder.UseSqlite(connection.ToString(), sqlite => sqlite.MigrationsAssembly("NirsLab.Migrations"));
        return builder.Options;
    }

    private async Task MigrateAsync()
    {
        await using var catalog = OpenCatalog();
        var applied = await catalog.Database.GetAppliedMigrationsAsync();
        if (applied.Except(catalog.Database.GetMigrations()).Any())
        {
            throw new InputException(
                $"The data in {Root} was written by a newer NirsLab. Update NirsLab; nothing was changed."
            );
        }

        var next = catalog.Database.GetMigrations().Except(applied).FirstOrDefault();
        if (next is not null)
        {
            if (File.Exists(CatalogPath))
            {
                // The copy's name has a time, so that a second attempt cannot replace the copy from before the first.
                var copyName = FormattableString.Invariant(
                    $"catalog-before-{next}-{DateTime.UtcNow:yyyyMMdd-HHmmss}.db"
                );
                Backups.FileCopies.Snapshot(CatalogPath, Path.Combine(Root, copyName));

                // A migration that was killed leaves a lock row, on which EF Core would wait for ever. Dropping it is
                // safe, since the file lock already keeps other migrations out.
                await catalog.Database.ExecuteSqlRawAsync("DROP TABLE IF EXISTS __EFMigrationsLock");
            }

            await catalog.Database.MigrateAsync();
        }
    }
}
