using Microsoft.Extensions.Hosting;
using NirsLab.Storage.Sessions;

namespace NirsLab.Lab.Subjects;

/// <summary>Finishes, when the server starts, a withdrawal that a crash or a full disk cut short.</summary>
internal sealed class UnfinishedWithdrawals(SessionStore store) : IHostedService
{
    public Task StartAsync(CancellationToken cancellationToken) => store.TryScrubCatalogAsync();

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
