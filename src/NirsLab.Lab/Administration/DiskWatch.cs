using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace NirsLab.Lab.Administration;

/// <summary>Keeps the server usable when its disk fills.</summary>
public sealed partial class DiskWatch(LabFolder folder, ILogger<DiskWatch> logger) : BackgroundService
{
    private static readonly TimeSpan CheckInterval = TimeSpan.FromSeconds(1);

    private readonly DiskReserve _reserve = new(folder);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var catalogFiles = folder.TryKeepCatalogOpen();
        using var timer = new PeriodicTimer(CheckInterval);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                if (_reserve.ReleaseIfNeeded())
                {
                    LogReleased();
                }

                _reserve.TakeIfPossible();
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // It is tried again in a second. An exception that left this service would stop the server.
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "The disk is full. Its reserve was given up, so that the catalog can be used.")]
    private partial void LogReleased();
}
