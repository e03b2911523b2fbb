using NirsLab.Lab;
using NirsLab.Lab.Sessions;
using NirsLab.Storage.Sessions;
using NirsLab.Web.Reports;

namespace NirsLab.Web.Cli;

/// <summary>
/// Provides the lab's services to a verb. They are the ones that pages use, without the web server around them.
/// </summary>
internal sealed class LocalLab(LabFolder folder, Terminal terminal) : IAsyncDisposable
{
    private readonly ServiceProvider _services = new ServiceCollection()
        .AddLogging()
        .AddLab(folder)
        .AddSingleton<ReportWriter>()
        .BuildServiceProvider();

    public LabFolder Folder => folder;

    public CommandLineCaller Caller { get; } = new(terminal.Notice);

    public T Get<T>()
        where T : notnull => _services.GetRequiredService<T>();

    /// <summary>Lists every session, newest first.</summary>
    public async Task<List<Session>> ListSessionsAsync() =>
        await TryOpenAsync() ? await Get<SessionService>().ListAsync(Caller) : [];

    /// <summary>Returns a session, or null if the lab has none of this id.</summary>
    public async Task<Session?> FindSessionAsync(string id) =>
        await TryOpenAsync() ? await Get<SessionService>().FindAsync(Caller, id) : null;

    public ValueTask DisposeAsync() => _services.DisposeAsync();

    private async Task<bool> TryOpenAsync()
    {
        // Looking into a folder that holds no lab must not create one.
        if (!folder.HoldsData)
        {
            return false;
        }

        await folder.PrepareAsync();
        await Get<SessionStore>().AddUnlistedFilesAsync();
        return true;
    }
}
