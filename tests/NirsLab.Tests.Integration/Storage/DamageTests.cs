using Microsoft.EntityFrameworkCore;
using NirsLab.Analysis.Events;
using NirsLab.Formats;
using NirsLab.Lab.Administration;
using NirsLab.Storage;
using NirsLab.Storage.Backups;
using NirsLab.Storage.Catalog;
using NirsLab.Storage.Sessions;
using NirsLab.Tests.Support.Lab;
using NirsLab.Web.Cli;
using NirsLab.Web.Hosting;

namespace NirsLab.Tests.Integration.Storage;

/// <summary>Checks that a damaged file is named as such, loses no more than it must, and harms nothing else.</summary>
public sealed class DamageTests : IAsyncLifetime
{
    private const int BlockCount = 60;
    private const int BlockSamples = 100;

    private static readonly StreamInfo Light = new(
        "Light",
        StreamKind.Intensity,
        BlockSamples,
        [new(new WavelengthKey(new OptodePair(1, 1), 760), "V")]
    );

    private readonly TempFolder _temp = new();
    private readonly LabFolder _folder;
    private readonly SessionStore _store;

    public DamageTests()
    {
        _folder = new LabFolder(_temp.PathOf("lab"));
        _store = new SessionStore(_folder);
    }

    public async ValueTask InitializeAsync() => await _folder.PrepareAsync();

    public ValueTask DisposeAsync()
    {
        _temp.Dispose();
        return ValueTask.CompletedTask;
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_zeroed_page_in_a_running_or_unlisted_session_stops_nothing_and_loses_no_sample(bool isListed)
    {
        var healthy = await RecordAsync();
        var crashed = await RecordAsync(finishes: false);
        FileDamage.ZeroRootPage(_store.FilePath(crashed), "quality");
        var damagedBytes = await File.ReadAllBytesAsync(_store.FilePath(crashed));
        if (!isListed)
        {
            await using var catalog = _folder.OpenCatalog();
            await catalog.Sessions.Where(session => session.Id == crashed).ExecuteDeleteAsync();
        }

        var server = await LabServer.StartAsync(ServerOptions.From(_folder, TestLab.AnyFreePort, isDemo: false));
        await server.DisposeAsync();

        var session = await SessionAsync(crashed);
        Assert.Equal((SessionState.Interrupted, 0), (session.State, session.MissingSeconds));
        Assert.Contains($"set aside as {crashed}.damaged", session.Damage);
        Assert.Equal(
            damagedBytes,
            await File.ReadAllBytesAsync(Path.ChangeExtension(_store.FilePath(crashed), ".damaged"))
        );
        var salvaged = await ExportAsync(crashed);
        var whole = await ExportAsync(healthy);
        Assert.Equal(whole.Main.Samples.Values, salvaged.Main.Samples.Values);
        Assert.Equal("tap", Assert.Single(salvaged.Markers).Label);
    }

    [Fact]
    public async Task A_changed_bit_is_never_exported_and_verify_counts_its_block_as_missing_until_it_is_restored()
    {
        var id = await RecordAsync();
        var path = _store.FilePath(id);
        var sound = await VerbAsync("verify");
        Assert.Equal((0, "Checked 2 files, and all are sound."), (sound.ExitCode, sound.Errors.Trim()));
        File.Copy(path, _temp.PathOf("backup.db"));
        FileDamage.FlipBitOf(path, ValueOf(sample: 1234));

        var refused = await VerbAsync("export", id, _temp.PathOf("out.snirf"));
        Assert.Contains("damaged: some samples are not as they were written", refused.Errors);
        var check = await VerbAsync("verify", "--json");

        Assert.Equal(1, check.ExitCode);
        Assert.Equal($"sessions/{id}.db", check.Json.GetProperty("problems")[0].GetProperty("file").GetString());
        var listed = await VerbAsync("sessions", "--json");
        Assert.Equal(1, listed.Json[0].GetProperty("missingSeconds").GetDouble(), 1e-6);
        var salvaged = await ExportAsync(id);
        var keptSamples = Enumerable.Range(0, BlockCount * BlockSamples).Where(sample => sample is < 1200 or >= 1300);
        Assert.Equal(keptSamples.Select(ValueOf), salvaged.Main.Samples.Values);

        File.Copy(_temp.PathOf("backup.db"), path, overwrite: true);
        var afterRestore = await VerbAsync("verify");
        var restored = await SessionAsync(id);
        Assert.Equal((0, null, 0), (afterRestore.ExitCode, restored.Damage, restored.MissingSeconds));
    }

    [Fact]
    public async Task Whichever_page_is_lost_every_sample_is_kept_as_it_was_or_counted_as_missing()
    {
        var id = await RecordAsync();
        var path = _store.FilePath(id);
        var sound = await File.ReadAllBytesAsync(path);
        var pageCount = FileDamage.PageCount(path);
        List<Action> damages = [() => FileDamage.Truncate(path, pageCount / 2)];
        for (var page = 1; page <= pageCount; page += 3)
        {
            var lostPage = page;
            damages.Add(() => FileDamage.ZeroPage(path, lostPage));
        }

        foreach (var damage in damages)
        {
            await File.WriteAllBytesAsync(path, sound);
            await _store.CheckAsync(id);
            damage();
            await _store.CheckAsync(id);

            var session = await SessionAsync(id);
            Assert.NotNull(session.Damage);
            var keptCount = session.MissingSeconds < BlockCount - 0.5 ? CheckKeptSamples(session) : 0;
            Assert.Equal(BlockCount, ((double)keptCount / BlockSamples) + session.MissingSeconds!.Value, 1.001);
        }
    }

    [Fact]
    public async Task Samples_that_were_stored_at_once_are_not_all_lost_to_one_bad_bit()
    {
        const int SampleCount = 100_000;
        var header = new SessionHeader(DateTime.UtcNow, "test", [Light], Montage.Empty);
        var writer = await _store.CreateAsync(new Session(), header);
        writer.Append(new SessionBatch { Blocks = { (0, BlockOf([.. Enumerable.Range(0, SampleCount)])) } });
        await _store.FinishAsync(writer, SessionState.Completed);
        FileDamage.FlipBitOf(_store.FilePath(writer.Id), ValueOf(sample: 1234));

        await _store.CheckAsync(writer.Id);

        Assert.Equal(SampleCount - 8192, CheckKeptSamples(await SessionAsync(writer.Id)));
        await using var catalog = _folder.OpenCatalog();
        Assert.EndsWith("found damaged", Assert.Single(catalog.AuditEntries).What);
    }

    [Fact]
    public async Task A_session_that_lacked_its_end_and_loses_its_header_is_missing_whole()
    {
        var header = new SessionHeader(DateTime.UtcNow, "test", [Light], Montage.Empty);
        var writer = await _store.CreateAsync(new Session(), header);
        writer.Append(new SessionBatch { Blocks = { (0, BlockOf([0, 1, 2])) } });
        writer.NoteRunningTime(30);
        await _store.FinishAsync(writer, SessionState.Completed);
        FileDamage.ZeroPage(_store.FilePath(writer.Id), page: 1);

        await _store.CheckAsync(writer.Id);

        var session = await SessionAsync(writer.Id);
        Assert.Equal(30, session.MissingSeconds);
    }

    [Theory]
    [InlineData("sessions")]
    [InlineData("verify")]
    public async Task A_damaged_catalog_is_named_with_the_remedy(string verb)
    {
        await RecordAsync();
        FileDamage.ZeroRootPage(_folder.CatalogPath, "Sessions");
        var withLostTable = await VerbAsync(verb);
        FileDamage.ZeroPage(_folder.CatalogPath, 1);
        var withLostHeader = await VerbAsync(verb);

        Assert.All([withLostTable, withLostHeader], result =>
        {
            Assert.Equal(1, result.ExitCode);
            Assert.Contains(DiskFaults.DamagedCatalog, result.Output + result.Errors);
        });
    }

    [Fact]
    public async Task Rotation_keeps_the_last_sound_copy_of_a_damaged_session_and_deletes_the_rest()
    {
        var id = await RecordAsync();
        var backups = Directory.CreateDirectory(_temp.PathOf("backups")).FullName;
        var sound = Assert.Single(await BackUpAsync(_folder, backups));
        FileDamage.FlipBitOf(_store.FilePath(id), ValueOf(sample: 1234));

        await BackUpAsync(_folder, backups);
        await _store.CheckAsync(id);
        await BackUpAsync(_folder, backups);
        var kept = await BackUpAsync(_folder, backups);

        Assert.Equal(2, kept.Count);
        Assert.Equal([$"sessions/{id}.db"], kept[0].Manifest.Damaged);
        Assert.Equal(sound.Folder, kept[1].Folder);
    }

    [Fact]
    public async Task A_restored_lab_lists_and_prunes_the_backups_from_before()
    {
        await RecordAsync();
        var backups = Directory.CreateDirectory(_temp.PathOf("backups")).FullName;
        var earlier = Assert.Single(await BackUpAsync(_folder, backups));
        var restored = new LabFolder(_temp.PathOf("restored"));
        Restore.Into(restored, earlier.Folder, CancellationToken.None);

        Assert.Equal(earlier.Folder, Assert.Single(Backup.List(restored, backups)).Folder);
        await BackUpAsync(restored, backups);
        Assert.NotEqual(earlier.Folder, Assert.Single(Directory.GetDirectories(backups)));
    }

    [Fact]
    public async Task A_backup_to_a_disk_that_is_not_mounted_is_refused_and_creates_nothing()
    {
        var absent = _temp.PathOf("usb");
        await Wait.RefusedAsync("is not there", () => BackUpAsync(_folder, absent));
        Assert.False(Directory.Exists(absent));

        var onSameDisk = await VerbAsync("backup", absent);
        Assert.Contains("on the same disk as the lab's data", onSameDisk.Errors);

        Assert.SkipWhen(
            OperatingSystem.IsWindows() || Directory.GetLogicalDrives().Contains("/media"),
            "/media is not a plain folder here."
        );
        var unmounted = $"/media/{Guid.NewGuid():N}/backups";
        Assert.Throws<InputException>(() => BackupDestination.RequireMounted(unmounted));
    }

    private static double ValueOf(int sample) => Math.Sqrt(sample + 0.5);

    private static SampleBlock BlockOf(int[] samples)
    {
        var times = Array.ConvertAll(samples, sample => sample / Light.RateHz);
        return new SampleBlock(times, Array.ConvertAll(samples, ValueOf), channelCount: 1);
    }

    /// <summary>Backs up as the Lab page does, keeping one backup, and lists those that are left.</summary>
    private static async Task<List<Backup>> BackUpAsync(LabFolder folder, string destination)
    {
        await using (var catalog = folder.OpenCatalog())
        {
            await catalog.Settings.ExecuteDeleteAsync();
            catalog.Settings.Add(new LabSettings { BackupFolder = destination, BackupsKept = 1 });
            await catalog.SaveChangesAsync();
        }

        await using var lab = new LocalLab(folder, new Terminal(TextWriter.Null, TextWriter.Null));
        await lab.Get<BackupService>().BackUpAsync(lab.Caller);
        return await lab.Get<BackupService>().ListAsync(lab.Caller);
    }

    /// <summary>Asserts that each sample of a session is the one that was sent at its time, and counts them.</summary>
    private int CheckKeptSamples(Session session)
    {
        using var reader = _store.Open(session);
        var kept = reader.ReadRecording().Main.Samples;
        var sentValues = kept.TimesSeconds.Select(seconds => ValueOf((int)Math.Round(seconds * BlockSamples)));
        Assert.Equal(sentValues, kept.Values);
        return kept.SampleCount;
    }

    /// <summary>Stores a minute of light in blocks of a second, and returns the session's id.</summary>
    private async Task<string> RecordAsync(bool finishes = true)
    {
        var header = new SessionHeader(DateTime.UtcNow, "test", [Light], Montage.Empty);
        var writer = await _store.CreateAsync(new Session(), header);
        foreach (var samples in Enumerable.Range(0, BlockCount * BlockSamples).Chunk(BlockSamples))
        {
            writer.Append(new SessionBatch { Blocks = { (0, BlockOf(samples)) } });
        }

        writer.Append(new SessionBatch { Events = { new MarkerEvent(5, 0, "tap") } });
        if (finishes)
        {
            await _store.FinishAsync(writer, SessionState.Completed);
        }
        else
        {
            writer.Dispose();
        }

        return writer.Id;
    }

    private Task<Cli> VerbAsync(params string[] arguments) => Cli.RunAsync([.. arguments, "--data", _folder.Root]);

    private async Task<Session> SessionAsync(string id) =>
        Assert.Single(await _store.ListAsync(catalog => catalog.Sessions.Where(session => session.Id == id)));

    private async Task<Recording> ExportAsync(string id)
    {
        var path = _temp.PathOf($"{id}.snirf");
        await Cli.SucceedAsync("export", id, path, "--data", _folder.Root);
        return RecordingFiles.Read(path);
    }
}
