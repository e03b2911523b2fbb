using System.Security.Cryptography;
using Microsoft.Data.Sqlite;
using NirsLab.Lab.Administration;
using NirsLab.Lab.Live;
using NirsLab.Storage;
using NirsLab.Storage.Catalog;
using NirsLab.Storage.Sessions;
using NirsLab.Tests.Support.Lab;
using NirsLab.Web.Cli;

namespace NirsLab.Tests.Integration.Web;

/// <summary>Checks backups, restoring and the care of the data folder.</summary>
public sealed class BackupTests : IDisposable
{
    private readonly TempFolder _elsewhere = new();

    private string BackupFolder => _elsewhere.PathOf("backups");

    private string Restored => _elsewhere.PathOf("restored");

    public void Dispose() => _elsewhere.Dispose();

    [Fact]
    public async Task A_backup_made_during_a_session_restores_with_the_same_checksums_and_samples()
    {
        await using var lab = await TestLab.StartAsync();
        var finished = await lab.RecordAsync();
        var data = lab.Get<LabFolder>().Root;
        var live = await lab.Get<LiveService>().RecordAsync(lab.Operator, lab.Setup with { Speed = 20 });
        await Wait.UntilAsync(() => live.Status().Seconds > 30);
        var backedUp = await Cli.SucceedAsync("backup", BackupFolder, "--data", data, "--json");
        var backup = backedUp.Json.GetProperty("folder").GetString()!;
        var later = live.Status().Seconds + 10;
        await Wait.UntilAsync(() => live.Status().Seconds > later);
        await live.StopAsync(lab.Operator.AsLiveSessionOperator());

        var restored = await Cli.SucceedAsync("restore", backup, "--data", Restored);
        Assert.Contains("Disable, revoke or withdraw again", restored.Errors, StringComparison.Ordinal);

        Assert.Equal(
            Checksums(backup).Where(file => file.Name != "backup.json"),
            Checksums(Restored).Where(file => file.Name != "former-folders.json")
        );
        Assert.Contains(Checksums(Restored), file => file.Name.StartsWith("keys", StringComparison.Ordinal));
        var whole = await ReadAsync(data, live.SessionId!);
        var part = await ReadAsync(Restored, live.SessionId!);
        Assert.Equal((SessionState.Completed, SessionState.Interrupted), (whole.State, part.State));
        Assert.InRange(part.Values.Length, 1, whole.Values.Length - 1);
        Assert.Equal(whole.Values[..part.Values.Length], part.Values);
        var original = await ReadAsync(data, finished);
        var copy = await ReadAsync(Restored, finished);
        Assert.Equal(original.Values, copy.Values);
    }

    [Theory]
    [InlineData("changed", "catalog.db does not match its checksum")]
    [InlineData("missing", "catalog.db")]
    [InlineData("newer", "newer NirsLab")]
    [InlineData("escaping", "outside itself")]
    [InlineData("unlisted", "is no backup")]
    [InlineData("occupied", "is not empty")]
    public async Task A_restore_that_cannot_be_whole_says_why_and_changes_nothing(string fault, string reason)
    {
        var lab = new LabFolder(_elsewhere.PathOf("lab"));
        await lab.PrepareAsync();
        var backedUp = await Cli.SucceedAsync("backup", BackupFolder, "--data", lab.Root, "--json");
        var backup = backedUp.Json.GetProperty("folder").GetString()!;
        var catalog = Path.Combine(backup, "catalog.db");
        var manifest = Path.Combine(backup, "backup.json");
        void Rewrite(string old, string text) =>
            File.WriteAllText(manifest, File.ReadAllText(manifest).Replace(old, text, StringComparison.Ordinal));
        Directory.CreateDirectory(Restored);
        Action spoil = fault switch
        {
            "changed" => () => File.AppendAllText(catalog, "x"),
            "missing" => () => File.Delete(catalog),
            "newer" => () => Rewrite("\"formatVersion\": 1", "\"formatVersion\": 2"),
            "escaping" => () => Rewrite("\"catalog.db\"", "\"../../catalog.db\""),
            "unlisted" => () => File.Delete(manifest),
            _ => () => File.WriteAllText(Path.Combine(Restored, "catalog.db"), "mine"),
        };
        spoil();
        var before = Checksums(_elsewhere.Root);

        var result = await Cli.RunAsync("restore", backup, "--data", Restored);

        Assert.Equal(1, result.ExitCode);
        Assert.Contains(reason, result.Errors, StringComparison.Ordinal);
        Assert.Equal(before, Checksums(_elsewhere.Root));
    }

    [Fact]
    public async Task The_schedule_backs_up_when_due_and_keeps_an_older_backup_that_has_more()
    {
        await using var lab = await TestLab.StartAsync();
        Directory.CreateDirectory(BackupFolder);
        var backups = lab.Get<BackupService>();
        var settings = lab.Get<LabSettingsService>();
        var data = lab.Get<LabFolder>().Root;
        var sessionId = await lab.RecordAsync();
        var file = Path.Combine(data, "sessions", $"{sessionId}.db");
        async Task<List<string>> BackupsAfterAsync(double hours)
        {
            await backups.BackUpIfDueAsync(DateTime.UtcNow.AddHours(hours));
            var listed = await backups.ListAsync(lab.Administrator);
            return listed.ConvertAll(backup => backup.Folder);
        }

        await Wait.RefusedAsync("inside the data folder", () =>
            settings.SaveAsync(lab.Administrator, new() { BackupFolder = Path.Combine(data, "copies") })
        );
        await Wait.RefusedAsync("administrator", () => backups.BackUpAsync(lab.Operator));
        await settings.SaveAsync(
            lab.Administrator,
            new()
            {
                BackupFolder = BackupFolder,
                BackupEveryHours = 24,
                BackupsKept = 1,
            }
        );
        var first = Assert.Single(await BackupsAfterAsync(0));
        Assert.Equal([first], await BackupsAfterAsync(23));
        Assert.NotEqual(first, Assert.Single(await BackupsAfterAsync(25)));

        await File.WriteAllTextAsync(file, "no longer a database");
        Assert.Equal(2, (await BackupsAfterAsync(25)).Count);
        Assert.Contains("is damaged", Assert.Single(backups.Problems), StringComparison.Ordinal);
        File.Delete(file);
        Assert.Equal(3, (await BackupsAfterAsync(25)).Count);

        await settings.SaveAsync(
            lab.Administrator,
            new()
            {
                BackupFolder = Path.Combine(Directory.GetDirectories(BackupFolder)[0], "backup.json"),
                BackupEveryHours = 24,
            }
        );
        Assert.Empty(await BackupsAfterAsync(0));
        Assert.Contains("is not there", Assert.Single(backups.Problems), StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_data_folder_is_private_and_its_backups_need_a_full_path()
    {
        await using var lab = await TestLab.StartAsync();

        await Wait.RefusedAsync("full path", () =>
            lab.Get<LabSettingsService>().SaveAsync(lab.Administrator, new LabSettings { BackupFolder = "backups" })
        );
        if (!OperatingSystem.IsWindows())
        {
            Assert.Equal(
                UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute,
                File.GetUnixFileMode(lab.Get<LabFolder>().Root)
            );
        }
    }

    [Fact]
    public async Task The_catalog_is_copied_before_a_migration()
    {
        static object? Run(string path, string sql)
        {
            using var connection = SessionFile.Connect(path, SqliteOpenMode.ReadWriteCreate);
            using var command = connection.Command(sql);
            return command.ExecuteScalar();
        }

        Run(_elsewhere.PathOf("catalog.db"), "CREATE TABLE earlier (value)");
        await new LabFolder(_elsewhere.Root).PrepareAsync();
        var copy = Assert.Single(Directory.GetFiles(_elsewhere.Root, "catalog-before-*"));
        Assert.Equal("earlier", Run(copy, "SELECT group_concat(name) FROM sqlite_master"));
    }

    [Fact]
    public async Task A_session_for_whose_first_hour_there_is_no_room_does_not_start()
    {
        var lab = new LabFolder(_elsewhere.Root);
        await lab.PrepareAsync();
        var flood = new StreamInfo("EEG", StreamKind.Eeg, 1e12, [new(new LabelKey("Cz"), Units.Microvolt)]);
        var fault = await Assert.ThrowsAsync<DiskException>(() =>
            new SessionStore(lab).CreateAsync(
                new Session(),
                new SessionHeader(DateTime.UtcNow, "test", [flood], Montage.Empty)
            )
        );
        Assert.Contains("MB free", fault.Message);
        Assert.Empty(Directory.GetFiles(_elsewhere.PathOf("sessions")));
    }

    private static List<(string Name, string Sum)> Checksums(string folder) =>
        [
            .. Directory
                .GetFiles(folder, "*", SearchOption.AllDirectories)
                .Order()
                .Select(path =>
                    (Path.GetRelativePath(folder, path), Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(path))))
                ),
        ];

    private static async Task<(SessionState State, double[] Values)> ReadAsync(string data, string id)
    {
        await using var lab = new LocalLab(new LabFolder(data), new Terminal(TextWriter.Null, TextWriter.Null));
        var session = await lab.FindSessionAsync(id);
        Assert.NotNull(session);
        using var reader = lab.Get<SessionStore>().Open(session);
        return (session.State, reader.ReadRecording().Main.Samples.Values);
    }
}
