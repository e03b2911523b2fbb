using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.SignalR;
using Microsoft.Extensions.Logging.Console;
using MudBlazor;
using MudBlazor.Services;
using NirsLab.Lab;
using NirsLab.Lab.Demo;
using NirsLab.Web.Access;
using NirsLab.Web.Api;
using NirsLab.Web.Charts.Pages;
using NirsLab.Web.Features.Screens;
using NirsLab.Web.Hubs;
using NirsLab.Web.Reports;
using NirsLab.Web.Shell;

namespace NirsLab.Web.Hosting;

/// <summary>Puts the server together from its services and routes.</summary>
internal static class WebApp
{
    private static readonly TimeSpan ShutdownTimeout = TimeSpan.FromSeconds(5);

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
        builder.Services.AddSingleton(options);
        builder.Services.AddSingleton(options.Time);
        builder.Services.AddLab(options.Folder);
        ConfigureLogging(builder);
        AddWeb(builder.Services);
        builder.Services.AddSignIn(options.Folder);

        var app = builder.Build();
        app.Use(RequestArrival.NoteAsync);
        app.Use(UnreadableRequests.ExplainAsync);
        app.UseWebSecurity(options);
        app.UseAuthentication();
        app.UseAuthorization();
        app.UseRateLimiter();
        app.UseAntiforgery();
        MapRoutes(app, options);
        return app;
    }

    private static void ConfigureLogging(WebApplicationBuilder builder)
    {
        // The lab's log gets all of NirsLab's messages, and the console gets only its errors.
        builder.Logging.SetMinimumLevel(LogLevel.Warning);
        builder.Logging.AddFilter("NirsLab", LogLevel.Information);
        builder.Logging.AddFilter<ConsoleLoggerProvider>("NirsLab", LogLevel.Error);
        builder.Services.Configure<ConsoleLoggerOptions>(console =>
            console.LogToStandardErrorThreshold = LogLevel.Trace
        );

        // LabServer reports a failed start in one line, so the host's own long report is turned off.
        builder.Logging.AddFilter("Microsoft.Extensions.Hosting.Internal.Host", LogLevel.Critical);

        // This would warn that the keys are stored unencrypted, as is everything else in the data folder.
        builder.Logging.AddFilter("Microsoft.AspNetCore.DataProtection.KeyManagement.XmlKeyManager", LogLevel.Error);
    }

    private static void AddWeb(IServiceCollection services)
    {
        services.AddRazorComponents().AddInteractiveServerComponents();
        services.AddMudServices(mud => mud.SnackbarConfiguration.PositionClass = Defaults.Classes.Position.BottomLeft);
        services.AddScoped<PlotlyLibrary>();
        services.AddSingleton<ReportWriter>();

        services.AddSingleton<ConnectionTracker>();
        services
            .AddSignalR(hubs => hubs.AddFilter<ConnectionTracker>())
            .AddMessagePackProtocol()
            .AddJsonProtocol(json => WriteEnumsAsNames(json.PayloadSerializerOptions));

        services.ConfigureHttpJsonOptions(json =>
        {
            WriteEnumsAsNames(json.SerializerOptions);
            json.SerializerOptions.NumberHandling = JsonNumberHandling.Strict;
        });
        services.Configure<RouteHandlerOptions>(handlers => handlers.ThrowOnBadRequest = true);
        services.AddApiDescription();
        services.AddRateLimiter(GuessLimits.Configure);

        services.Configure<HostOptions>(host =>
        {
            // At shutdown, sessions are closed at once, without waiting for the viewers' connections to end.
            host.ServicesStopConcurrently = true;
            host.ShutdownTimeout = ShutdownTimeout;
        });
    }

    private static void WriteEnumsAsNames(JsonSerializerOptions json) =>
        json.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.CamelCase));

    private static void MapRoutes(WebApplication app, ServerOptions options)
    {
        app.MapStaticAssets().AllowAnonymous();
        app.MapGet("/healthz", () => "ok").AllowAnonymous();
        app.MapApi();
        app.MapGet("/screen", () => new RazorComponentResult<ScreenPage>()).AllowAnonymous();
        app.MapScreenRoutes();
        app.MapHub<LiveHub>("/hubs/live");
        app.MapHub<ScreenHub>("/hubs/screen");

        // Our own content security policy forbids framing, so Blazor need not add another.
        app.MapRazorComponents<App>()
            .AddInteractiveServerRenderMode(blazor => blazor.ContentSecurityFrameAncestorsPolicy = null);
        if (options.IsDemo)
        {
            app.MapGet(DemoLab.SignInRoute, DemoSignIn.HandleAsync).AllowAnonymous();
        }
    }
}
