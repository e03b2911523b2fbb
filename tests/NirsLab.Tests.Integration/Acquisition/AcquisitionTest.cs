using System.Runtime.CompilerServices;
using Microsoft.Extensions.Time.Testing;
using NirsLab.Acquisition;
using NirsLab.Analysis.Events;
using NirsLab.Devices;
using NirsLab.Storage;
using NirsLab.Storage.Catalog;
using NirsLab.Storage.Sessions;

namespace NirsLab.Tests.Integration.Acquisition;

/// <summary>
/// Sets up a lab with two rigs, on a clock that the test moves unless real instruments need the real one.
/// </summary>
public abstract class AcquisitionTest : IAsyncLifetime
{
    private protected static readonly Person First = new("1", "first");
    private protected static readonly Person Second = new("2", "second");
    private readonly TempFolder _temp = new();

    protected AcquisitionTest(bool isRealTime = false)
    {
        Folder = new LabFolder(_temp.Root);
        Store = new SessionStore(Folder);
        Service = new AcquisitionService(Store, isRealTime ? TimeProvider.System : Time, Log);
    }

    private protected FakeTimeProvider Time { get; } = new();

    private protected RecordingLogger Log { get; } = new();

    private protected LabFolder Folder { get; }

    private protected SessionStore Store { get; }

    private protected AcquisitionService Service { get; }

    public async ValueTask InitializeAsync()
    {
        await Folder.PrepareAsync();
        await using var catalog = Folder.OpenCatalog();
        catalog.Rigs.AddRange(new Rig { Id = 1, Name = "A" }, new Rig { Id = 2, Name = "B" });
        await catalog.SaveChangesAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await Service.StopAsync(CancellationToken.None);
        _temp.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected static LiveSessionPlan Plan(DeviceSettings device, int rigId = 1) =>
        new([device], First) { RigId = rigId };

    private protected void Advance(double seconds) => Time.Advance(TimeSpan.FromSeconds(seconds));

    /// <summary>Lets time pass in small steps until something is true.</summary>
    private protected Task PassUntilAsync(
        Func<bool> condition,
        double stepSeconds = 0.05,
        [CallerArgumentExpression(nameof(condition))] string what = ""
    ) =>
        Wait.UntilAsync(
            () =>
            {
                var isTrue = condition();
                Advance(isTrue ? 0 : stepSeconds);
                return isTrue;
            },
            what
        );

    private protected async Task<(Session Session, SessionReader Reader)> StoredAsync(string? id)
    {
        var matches = await Store.ListAsync(catalog => catalog.Sessions.Where(session => session.Id == id));
        var stored = Assert.Single(matches);
        return (stored, Store.Open(stored));
    }

    private protected async Task<SessionReader> OpenStoredAsync(LiveSession live)
    {
        var (_, reader) = await StoredAsync(live.SessionId);
        return reader;
    }

    /// <summary>Waits for a session to end, and returns what it stored.</summary>
    private protected async Task<(
        SessionState State,
        Recording Recording,
        IReadOnlyList<SessionEvent> Events
    )> ResultAsync(LiveSession live)
    {
        await live.Completion.WaitAsync(Wait.Limit);
        var (stored, reader) = await StoredAsync(live.SessionId);
        using (reader)
        {
            // Reading adds a gap, with no id, for a silent end. Whether there is one depends on how soon a test stops.
            var storedEvents = reader.Events().Where(entry => entry.Id != Guid.Empty).ToList();
            return (stored.State, reader.ReadRecording(), storedEvents);
        }
    }
}
