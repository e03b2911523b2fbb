using NirsLab.Web.Features.Accounts;
using NirsLab.Web.Features.Montages;
using NirsLab.Web.Features.Pipelines;

namespace NirsLab.Web.Hosting;

/// <summary>The running server, with its claim on the data folder.</summary>
internal sealed class LabServer : IAsyncDisposable
{
    private readonly WebApplication _app;
    private readonly IDisposable _claim;

    private LabServer(WebApplication app, IDisposable claim)
    {
        _app = app;
        _claim = claim;
    }

    public IServiceProvider Services => _app.Services;

    /// <summary>An address that a browser on this computer can open.</summary>
    public Uri Address =>
        new UriBuilder(_app.Urls.First()) is var address && address.Host is "0.0.0.0" or "[::]"
            ? new UriBuilder(address.Uri) { Host = "localhost" }.Uri
            : address.Uri;

    /// <summary>What to tell whoever started the server.</summary>
    public IReadOnlyList<string> Greeting { get; private set; } = [];

    public static async Task<LabServer> StartAsync(ServerOptions options)
    {
        options = options.IsDemo ? options with { Folder = await DemoLab.ChooseFolderAsync(options.Folder) } : options;
        await options.Folder.PrepareAsync();
        var claim = options.Folder.ClaimForServer();
        var server = new LabServer(WebApp.Build(options), claim);
        try
        {
            await server.ListenAsync(options);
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
        await _app.DisposeAsync();
        _claim.Dispose();
    }

    private async Task ListenAsync(ServerOptions options)
    {
        var pipelines = Services.GetRequiredService<PipelineService>();
        pipelines.LoadPlugins();
        try
        {
            await _app.StartAsync();
        }
        catch (Exception error)
            when (error is IOException or InvalidOperationException or System.Net.Sockets.SocketException)
        {
            throw new InputException(
                $"The server cannot listen on {string.Join(", ", options.Urls)}: {error.GetBaseException().Message.TrimEnd('.')}. Choose another address with --urls.",
                error
            );
        }

        await Services.GetRequiredService<MontageService>().AddBuiltInsToAnEmptyLabAsync();
        var invitation = options.IsDemo
            ? await Services.GetRequiredService<DemoLab>().OpenAsync(Address)
            : await Services.GetRequiredService<FirstAdministrator>().InviteAsync(Address);
        Greeting =
        [
            .. invitation,
            .. pipelines.PluginProblems,
            $"NirsLab is listening on {string.Join(", ", _app.Urls)} and keeps its data in {options.Folder.Root}",
            "Ctrl+C stops it.",
        ];
    }
}
