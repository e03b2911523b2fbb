using System.Net.Sockets;
using NirsLab.Acquisition;
using NirsLab.Lab.Accounts;
using NirsLab.Lab.Demo;
using NirsLab.Lab.Montages;
using NirsLab.Lab.Pipelines;

namespace NirsLab.Web.Hosting;

/// <summary>The running server, with its claim on the data folder.</summary>
internal sealed partial class LabServer : IAsyncDisposable
{
    private readonly WebApplication _app;
    private readonly IDisposable _claim;
    private readonly ILogger _logger;

    private LabServer(WebApplication app, IDisposable claim)
    {
        _app = app;
        _claim = claim;
        _logger = app.Services.GetRequiredService<ILogger<LabServer>>();
    }

    public IServiceProvider Services => _app.Services;

    /// <summary>An address that a browser on this computer can open.</summary>
    public Uri Address
    {
        get
        {
            var address = new UriBuilder(_app.Urls.First());
            var isEveryInterface = address.Host is "0.0.0.0" or "[::]";
            if (isEveryInterface)
            {
                address.Host = "localhost";
            }

            return address.Uri;
        }
    }

    /// <summary>The lines to print for whoever started the server.</summary>
    public IReadOnlyList<string> Greeting { get; private set; } = [];

    public static async Task<LabServer> StartAsync(ServerOptions options)
    {
        if (options.IsDemo)
        {
            options = options with { Folder = await DemoLab.ChooseFolderAsync(options.Folder) };
        }

        await options.Folder.PrepareAsync();
        var claim = options.Folder.ClaimForServer();
        var server = new LabServer(WebApp.Build(options), claim);
        try
        {
            await server.OpenAsync(options);
            return server;
        }
        catch
        {
            await server.DisposeAsync();
            throw;
        }
    }

    public Task WaitForShutdownAsync(CancellationToken cancellation) => _app.WaitForShutdownAsync(cancellation);

    public async ValueTask DisposeAsync()
    {
        await _app.StopAsync();
        LogStopped(_logger);
        await _app.DisposeAsync();
        _claim.Dispose();
    }

    [LoggerMessage(LogLevel.Information, "NirsLab {Version} is listening on {Urls}.")]
    private static partial void LogStarted(ILogger logger, string version, string urls);

    [LoggerMessage(LogLevel.Information, "The server has stopped.")]
    private static partial void LogStopped(ILogger logger);

    private async Task OpenAsync(ServerOptions options)
    {
        var pipelines = Services.GetRequiredService<PipelineService>();
        pipelines.LoadPlugins();
        await ListenAsync(options);
        var urls = string.Join(", ", _app.Urls);
        LogStarted(_logger, AcquisitionService.SoftwareVersion, urls);

        await Services.GetRequiredService<MontageService>().AddBuiltInsToAnEmptyLabAsync();
        var invitation = options.IsDemo
            ? await Services.GetRequiredService<DemoLab>().OpenAsync(Address)
            : await Services.GetRequiredService<FirstAdministrator>().InviteAsync(Address);
        string[] catalogProblems = options.Folder.IsCatalogSound() ? [] : [DiskFaults.DamagedCatalog];
        Greeting =
        [
            .. invitation,
            .. catalogProblems,
            .. pipelines.PluginProblems,
            $"NirsLab is listening on {urls} and keeps its data in {options.Folder.Root}",
            "Ctrl+C stops it.",
        ];
    }

    private async Task ListenAsync(ServerOptions options)
    {
        try
        {
            await _app.StartAsync();
        }
        catch (Exception error) when (error is IOException or InvalidOperationException or SocketException)
        {
            var urls = string.Join(", ", options.Urls);
            var cause = error.GetBaseException().Message.TrimEnd('.');
            throw new InputException(
                $"The server cannot listen on {urls}: {cause}. Choose another address with --urls.",
                error
            );
        }
    }
}
