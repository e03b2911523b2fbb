using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.SignalR;
using Microsoft.Extensions.Logging.Console;
using MudBlazor;
using MudBlazor.Services;
using NirsLab.Acquisition;
using NirsLab.Storage.Sessions;
using NirsLab.Web.Api;
using NirsLab.Web.Features.Accounts;
using NirsLab.Web.Features.Administration;
using NirsLab.Web.Features.Decoders;
using NirsLab.Web.Features.Feedback;
using NirsLab.Web.Features.Imports;
using NirsLab.Web.Features.Live;
using NirsLab.Web.Features.Montages;
using NirsLab.Web.Features.Pipelines;
using NirsLab.Web.Features.Protocols;
using NirsLab.Web.Features.Review;
using NirsLab.Web.Features.Rigs;
using NirsLab.Web.Features.Screens;
using NirsLab.Web.Features.Sessions;
using NirsLab.Web.Features.Studies;
using NirsLab.Web.Features.Subjects;
using NirsLab.Web.Features.Tokens;
using NirsLab.Web.Hubs;
using NirsLab.Web.Shell;

namespace NirsLab.Web.Hosting;

/// <summary>The server's services and routes.</summary>
internal static class WebApp
{
    public static WebApplication Build(ServerOptions options)
    {
        var builder = WebApplication.CreateBuilder(
            new WebApplicationOptions
            {
                ApplicationName = typeof(WebApp).Assembly.GetName().Name,
                ContentRootPath = AppContext.BaseDirectory,
            }
        );
        builder.WebHost.UseStaticWebAssets().UseUrls(options.Urls);
        ConfigureLogging(builder);
        AddLab(builder.Services, options);
        AddWeb(builder.Services);
        builder.Services.AddSignIn(options.Folder);

        var app = builder.Build();
        app.Use(RequestArrival.NoteAsync).Use(UnreadableRequests.ExplainAsync);
        app.UseWebSecurity(options);
        app.UseAuthentication().UseAuthorization().UseRateLimiter().UseAntiforgery();
        MapRoutes(app, options);
        return app;
    }

    public static void AddLab(IServiceCollection services, ServerOptions options) =>
        services
            .AddSingleton(options)
            .AddSingleton(options.Folder)
            .AddSingleton(TimeProvider.System)
            .AddSingleton<SessionStore>()
            .AddSingleton<AcquisitionService>()
            .AddHostedService(provider => provider.GetRequiredService<AcquisitionService>())
            .AddSingleton<LabAccess>()
            .AddSingleton<OpenConnections>()
            .AddSingleton<AccountService>()
            .AddSingleton<FirstAdministrator>()
            .AddSingleton<DemoLab>()
            .AddSingleton<StudyService>()
            .AddSingleton<SubjectService>()
            .AddSingleton<WithdrawalService>()
            .AddSingleton<AuditService>()
            .AddSingleton<TokenService>()
            .AddSingleton<MediaStore>()
            .AddSingleton<ProtocolService>()
            .AddSingleton<ProtocolExchange>()
            .AddSingleton<LabSettingsService>()
            .AddSingleton<BackupService>()
            .AddHostedService(provider => provider.GetRequiredService<BackupService>())
            .AddSingleton<RigService>()
            .AddSingleton<MontageService>()
            .AddSingleton<PipelineService>()
            .AddSingleton<ImportService>()
            .AddSingleton<SubjectLists>()
            .AddSingleton<EventTables>()
            .AddSingleton<StudyExport>()
            .AddSingleton<StudyResultsService>()
            .AddSingleton<SessionService>()
            .AddSingleton<ReviewService>()
            .AddSingleton<DecoderService>()
            .AddSingleton<ArmService>()
            .AddSingleton<LiveService>()
            .AddSingleton<ScreenPairing>();

    private static void ConfigureLogging(WebApplicationBuilder builder)
    {
        builder
            .Logging.SetMinimumLevel(LogLevel.Warning)
            // A failed start is reported in one line of ours.
            .AddFilter("Microsoft.Extensions.Hosting.Internal.Host", LogLevel.Critical)
            // It warns that keys are stored unencrypted, as is everything else in the data folder.
            .AddFilter("Microsoft.AspNetCore.DataProtection.KeyManagement.XmlKeyManager", LogLevel.Error);
        builder.Services.Configure<ConsoleLoggerOptions>(console =>
            console.LogToStandardErrorThreshold = LogLevel.Trace
        );
    }

    private static void AddWeb(IServiceCollection services)
    {
        services.AddRazorComponents().AddInteractiveServerComponents();
        services.AddMudServices(mud => mud.SnackbarConfiguration.PositionClass = Defaults.Classes.Position.BottomLeft);
        services
            .AddSignalR(hubs => hubs.AddFilter<OpenConnections>())
            .AddMessagePackProtocol()
            .AddJsonProtocol(json => AddEnumNames(json.PayloadSerializerOptions));
        services.ConfigureHttpJsonOptions(json =>
        {
            AddEnumNames(json.SerializerOptions);
            json.SerializerOptions.NumberHandling = JsonNumberHandling.Strict;
        });
        services.Configure<RouteHandlerOptions>(handlers => handlers.ThrowOnBadRequest = true).AddApiDescription();
        services.AddRateLimiter(GuessLimits.Configure);

        // Sessions close while viewers' connections drain, not after.
        services.Configure<HostOptions>(host =>
            (host.ServicesStopConcurrently, host.ShutdownTimeout) = (true, TimeSpan.FromSeconds(5))
        );
    }

    private static void AddEnumNames(JsonSerializerOptions json) =>
        json.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.CamelCase));

    private static void MapRoutes(WebApplication app, ServerOptions options)
    {
        app.MapStaticAssets().AllowAnonymous();
        app.MapGet("/healthz", () => "ok").AllowAnonymous();
        app.MapApi();
        app.MapScreenRoutes();
        app.MapHub<LiveHub>("/hubs/live");
        app.MapHub<ScreenHub>("/hubs/screen");
        app.MapRazorComponents<App>()
            .AddInteractiveServerRenderMode(blazor => blazor.ContentSecurityFrameAncestorsPolicy = null);
        if (options.IsDemo)
        {
            app.MapGet(DemoLab.SignInRoute, DemoLab.SignInAsync).AllowAnonymous();
        }
    }
}
