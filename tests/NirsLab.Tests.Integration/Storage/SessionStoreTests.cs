using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using NirsLab.Analysis.Events;
using NirsLab.Storage;
using NirsLab.Storage.Catalog;
using NirsLab.Storage.Sessions;

namespace NirsLab.Tests.Integration.Storage;

/// <summary>Checks how sessions are stored, listed and read back.</summary>
public sealed class SessionStoreTests : IAsyncLifetime
{
    private static readonly StreamInfo Stream = new(
        "Aux",
        StreamKind.Aux,
        2,
        [new(new LabelKey("a"), "V"), new(new LabelKey("b"), "V")]
    );
    private readonly TempFolder _temp = new();
    private readonly LabFolder _folder;
    private readonly SessionStore _store;

    public SessionStoreTests()
    {
        _folder = new LabFolder(_temp.PathOf("lab; with 'odd' näme"));
        _store = new SessionStore(_folder);
    }

    public async ValueTask InitializeAsync() => await _folder.PrepareAsync();

    public ValueTask DisposeAsync()
    {
        _temp.Dispose();
        return ValueTask.CompletedTask;
    }

    [Fact]
    public async Task Values_come_back_bit_for_bit_and_notes_stay_out_of_the_recording()
    {
        double[] values = [double.NaN, -0.0, double.Epsilon, Math.PI];
        var writer = await CreateAsync(
            new SampleBlock([0, 0.5], values, 2),
            new MarkerEvent(0.1, 0.2, "仰卧", 3),
            new NoteEvent(0.3, "Coughed", "op")
        );
        await _store.FinishAsync(writer, SessionState.Completed);

        var session = await OnlySessionAsync();
        using var reader = _store.Open(session);
        var recording = reader.ReadRecording();

        Assert.Equal((SessionState.Completed, 1), (session.State, session.Seconds));
        Assert.Equal(
            values.Select(BitConverter.DoubleToInt64Bits),
            recording.Main.Samples.Values.Select(BitConverter.DoubleToInt64Bits)
        );
        Assert.Equal([new Marker(0.1, 0.2, "仰卧", 3)], recording.Markers);
        Assert.Equal("Coughed", Assert.Single(reader.Events().OfType<NoteEvent>()).Text);
    }

    [Fact]
    public async Task A_session_is_running_while_its_lock_is_held_and_interrupted_after()
    {
        var writer = await CreateAsync(
            new SampleBlock([0, 0.5], [1, 2, 3, 4], 2),
            new CueEvent(0.25, 10, "left", 1, 0.25)
        );
        var running = await OnlySessionAsync();
        Assert.Equal((SessionState.Running, 1), (running.State, running.Seconds));

        writer.Dispose();

        var session = await OnlySessionAsync();
        using var reader = _store.Open(session);
        Assert.Equal((SessionState.Interrupted, 1), (session.State, session.Seconds));
        Assert.Equal([new Marker(0.25, 0.75, "left")], reader.ReadRecording().Markers);
    }

    [Theory]
    [InlineData("newer", "newer NirsLab")]
    [InlineData("garbage", "damaged")]
    [InlineData("missing", "missing")]
    public async Task An_unreadable_file_is_still_listed_and_says_why_it_cannot_open(string damage, string reason)
    {
        var writer = await CreateAsync(new SampleBlock([0], [1, 2], 2));
        writer.Connection.Execute("PRAGMA user_version = 999");
        writer.Dispose();
        var path = Path.Combine(_folder.SessionsFolder, $"{writer.Id}.db");
        if (damage != "newer")
        {
            await File.WriteAllTextAsync(path, new string('x', 9000));
            File.Move(path, damage == "missing" ? path + ".moved" : path);
        }

        var session = await OnlySessionAsync();

        Assert.Contains(reason, Assert.ThrowsAny<InputException>(() => _store.Open(session)).Message);
    }

    [Fact]
    public async Task A_file_that_comes_back_or_is_copied_in_is_listed_with_its_true_length()
    {
        var writer = await CreateAsync(new SampleBlock([0, 0.5], [1, 2, 3, 4], 2));
        writer.Dispose();
        var path = Path.Combine(_folder.SessionsFolder, $"{writer.Id}.db");
        File.Move(path, _temp.PathOf("away"));
        var missing = await OnlySessionAsync();
        Assert.Equal((SessionState.Interrupted, 0), (missing.State, missing.Seconds));

        File.Copy(_temp.PathOf("away"), path);
        File.Copy(_temp.PathOf("away"), Path.Combine(_folder.SessionsFolder, "stray.db"));
        await _store.AddUnlistedFilesAsync();

        var sessions = await _store.ListAsync(catalog => catalog.Sessions);
        Assert.Equal(
            [(SessionState.Interrupted, 1), (SessionState.Interrupted, 1)],
            sessions.Select(session => (session.State, session.Seconds))
        );
    }

    [Fact]
    public async Task The_migrations_match_the_model_and_a_newer_catalog_is_refused()
    {
        await using (var catalog = _folder.OpenCatalog())
        {
            Assert.False(catalog.Database.HasPendingModelChanges());
            await catalog.Database.ExecuteSqlRawAsync(
                "INSERT INTO __EFMigrationsHistory VALUES ('99990101000000_Future', '99')"
            );
        }

        await Wait.RefusedAsync("newer NirsLab", _folder.PrepareAsync);
    }

    [Fact]
    public async Task A_failed_batch_stores_nothing_and_can_be_tried_again()
    {
        using var writer = await CreateAsync(new SampleBlock([0], [1, 2], 2));
        var batch = new SessionBatch
        {
            Blocks = { (0, new SampleBlock([0.5], [3, 4], 2)) },
            Events = { new NoteEvent(0, new string('x', 100_000), "op") },
        };
        writer.Connection.Execute("PRAGMA max_page_count = 1");
        Assert.Throws<SqliteException>(() => writer.Append(batch));

        writer.Connection.Execute("PRAGMA max_page_count = 100000");
        writer.Append(batch);

        using var reader = _store.Open(await OnlySessionAsync());
        Assert.Equal([1, 2, 3, 4], reader.ReadRecording().Main.Samples.Values);
    }

    private async Task<Session> OnlySessionAsync() =>
        Assert.Single(await _store.ListAsync(catalog => catalog.Sessions));

    private async Task<SessionWriter> CreateAsync(SampleBlock block, params SessionEvent[] events)
    {
        var writer = await _store.CreateAsync(
            new Session(),
            new SessionHeader(DateTime.UtcNow, "test", [Stream], Montage.Empty)
        );
        var batch = new SessionBatch { Blocks = { (0, block) } };
        batch.Events.AddRange(events);
        writer.Append(batch);
        return writer;
    }
}
