using System.Net;
using System.Net.Http.Json;
using System.Reflection;
using System.Security.Claims;
using System.Text.Json;
using Bunit;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Endpoints;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.SignalR;
using Microsoft.AspNetCore.SignalR.Client;
using Microsoft.AspNetCore.StaticAssets;
using Microsoft.Extensions.DependencyInjection;
using MudBlazor.Services;
using NirsLab.Lab.Access;
using NirsLab.Tests.Support.Lab;
using NirsLab.Web.Charts;
using NirsLab.Web.Shell;

namespace NirsLab.Tests.Integration.Web;

/// <summary>
/// Asks for every route, page and hub method as each kind of caller, and compares the answers with
/// <see cref="AccessTable"/>.
/// </summary>
public sealed class AccessWalkTests
{
    private static readonly Asker[] Askers = Enum.GetValues<Asker>();
    private static readonly Asker[] SignedInAskers =
    [
        Asker.Outsider,
        Asker.Supervisor,
        Asker.Operator,
        Asker.Administrator,
    ];
    private static readonly string[] StudySecrets = ["P-01", "Long run", "Hand decoder"];

    private readonly Dictionary<Asker, (Caller Caller, CookieContainer Cookies)> _users = [];
    private readonly List<string> _faults = [];
    private FurnishedLab _furnished = null!;

    [Fact]
    public async Task Every_route_page_and_hub_method_gives_each_kind_of_caller_what_the_table_says()
    {
        await using var lab = await TestLab.StartAsync();
        _furnished = await FurnishedLab.FillAsync(lab);
        Caller[] callers = [lab.Outsider, lab.Supervisor, lab.Operator, lab.Administrator];
        foreach (var (asker, caller) in SignedInAskers.Zip(callers))
        {
            _users[asker] = (caller, await lab.SignInAsync(caller));
        }

        var endpoints = lab.Get<EndpointDataSource>()
            .Endpoints.OfType<RouteEndpoint>()
            .Where(endpoint => !IsAsset(endpoint))
            .ToList();
        var pages = endpoints.FindAll(IsPage);
        var routes = endpoints.FindAll(endpoint => !IsPage(endpoint));

        await WalkRoutesAsync(routes);
        await WalkPagesAsync(pages.Select(page => page.RoutePattern.RawText!));
        await WalkHubsAsync(routes);

        Assert.True(_faults.Count == 0, string.Join('\n', _faults));
    }

    private static bool IsAsset(RouteEndpoint endpoint) =>
        endpoint.Metadata.GetMetadata<StaticAssetDescriptor>() is not null
        || endpoint.RoutePattern.RawText is "{**path:file}"
        || endpoint.RoutePattern.RawText!.Contains("resource-collection", StringComparison.Ordinal);

    private static bool IsPage(RouteEndpoint endpoint) =>
        endpoint.Metadata.GetMetadata<ComponentTypeMetadata>() is not null;

    /// <summary>Returns an endpoint's names in the access table, such as <c>GET /healthz</c>.</summary>
    private static IEnumerable<string> NamesOf(RouteEndpoint endpoint)
    {
        var route = endpoint.RoutePattern.RawText!;

        // The endpoints of SignalR declare no method.
        var isPosted = route.Split('/') is [.., "negotiate"] or [.., "disconnect", ""];
        var assumedMethod = isPosted ? "POST" : "GET";
        var methods = endpoint.Metadata.GetMetadata<IHttpMethodMetadata>()?.HttpMethods ?? [assumedMethod];
        return methods.Select(method => $"{method} {route}");
    }

    private async Task WalkRoutesAsync(IEnumerable<RouteEndpoint> endpoints)
    {
        foreach (var name in OfferedAndListed(endpoints.SelectMany(NamesOf), AccessTable.Routes.Keys))
        {
            var method = new HttpMethod(name.Split(' ')[0]);
            var route = name.Split(' ')[1];
            var needsLiveSession = route.Split('/')[^1] is "markers" or "feedback";
            var path = needsLiveSession
                ? route.Replace("{id}", _furnished.Live.SessionId, StringComparison.Ordinal)
                : _furnished.PathOf(route);
            await CompareAsync(name, AccessTable.Routes[name], async asker =>
            {
                using var response = await SendAsync(
                    asker,
                    method,
                    method == HttpMethod.Put ? $"{path}?name=a.csv" : path
                );
                CheckSecrets(name, asker, await response.Content.ReadAsStringAsync());
                return $"{(int)response.StatusCode}";
            });
        }
    }

    private async Task WalkPagesAsync(IEnumerable<string> routes)
    {
        foreach (var route in OfferedAndListed(routes, [.. AccessTable.StaticPages.Keys, .. AccessTable.Pages.Keys]))
        {
            var words = AccessTable.Pages.GetValueOrDefault(route);
            await CompareAsync(
                route,
                AccessTable.StaticPages.GetValueOrDefault(route, AccessTable.SignedIn),
                async asker =>
                {
                    using var response = await SendAsync(asker, HttpMethod.Get, _furnished.PathOf(route));
                    return response.Headers.Location?.AbsolutePath ?? $"{(int)response.StatusCode}";
                }
            );
            foreach (var (asker, expected) in SignedInAskers.Zip(words ?? []))
            {
                await RenderAsync(route, asker, expected);
            }
        }
    }

    private async Task WalkHubsAsync(IEnumerable<RouteEndpoint> endpoints)
    {
        var methods = (
            from endpoint in endpoints
            let hub = endpoint.Metadata.GetMetadata<HubMetadata>()?.HubType
            where
                hub?.Assembly == typeof(Routes).Assembly
                && endpoint.Metadata.GetMetadata<Microsoft.AspNetCore.Http.Connections.NegotiateMetadata>() is null
            from method in hub.GetMethods(BindingFlags.Public | BindingFlags.Instance)
            where method.GetBaseDefinition().DeclaringType?.Assembly == hub.Assembly
            select (Hub: endpoint.RoutePattern.RawText!.Split('/')[^1], Method: method)
        ).ToDictionary(found => $"{found.Hub} {found.Method.Name}");
        foreach (var name in OfferedAndListed(methods.Keys, AccessTable.HubMethods.Keys))
        {
            await CompareAsync(name, AccessTable.HubMethods[name], asker =>
                CallAsync(asker, methods[name].Hub, methods[name].Method)
            );
        }
    }

    /// <summary>Returns the names that are both offered and listed, and notes each other name as a fault.</summary>
    private IEnumerable<string> OfferedAndListed(IEnumerable<string> offered, IReadOnlyCollection<string> listed)
    {
        _faults.AddRange(offered.Except(listed).Select(name => $"{name} is not in the access table."));
        _faults.AddRange(listed.Except(offered).Select(name => $"{name} is no longer offered."));
        return offered.Intersect(listed);
    }

    private async Task CompareAsync(string name, string expected, Func<Asker, Task<string>> ask)
    {
        var answers = new List<string>();
        foreach (var asker in Askers)
        {
            answers.Add(await ask(asker));
        }

        var actual = string.Join(' ', answers);
        if (actual != expected)
        {
            _faults.Add($"{name} gave {actual}, not {expected}.");
        }
    }

    private void CheckSecrets(string name, Asker asker, string content)
    {
        if (asker is Asker.Supervisor or Asker.Operator)
        {
            return;
        }

        var shown = StudySecrets.Where(secret => content.Contains(secret, StringComparison.Ordinal));
        _faults.AddRange(shown.Select(secret => $"{name} shows {secret} to the {asker}."));
    }

    private async Task<HttpResponseMessage> SendAsync(Asker asker, HttpMethod method, string path)
    {
        using var client = _furnished.Lab.Client(_users.GetValueOrDefault(asker).Cookies);
        object body = path.EndsWith("/markers", StringComparison.Ordinal)
            ? new { Label = "walk" }
            : new { Code = "wrong" };
        using var request = new HttpRequestMessage(method, path)
        {
            Content = method == HttpMethod.Get ? null : JsonContent.Create(body),
        };
        request.Headers.Authorization = asker == Asker.Screen ? new("Bearer", _furnished.ScreenToken) : null;
        return await client.SendAsync(request);
    }

    /// <summary>
    /// Renders a page and checks its words. The content comes over the page's circuit, so the HTTP status says nothing
    /// about it.
    /// </summary>
    private async Task RenderAsync(string route, Asker asker, string expected)
    {
        await using var context = new BunitContext();
        context.JSInterop.Mode = JSRuntimeMode.Loose;
        context.Services.AddMudServices().AddLogging();
        context.ComponentFactories.AddStub<Chart>();
        context.Services.AddFallbackServiceProvider(_furnished.Lab.Server.Services);
        context
            .AddAuthorization()
            .SetAuthorized(asker.ToString())
            .SetClaims(new Claim(ClaimTypes.NameIdentifier, _users[asker].Caller.Id));
        context.SetRendererInfo(new("Server", isInteractive: true));
        context.Services.GetRequiredService<NavigationManager>().NavigateTo(_furnished.PathOf(route));
        var page = context.Render<Routes>();
        Task<bool> ShowsExpectedAsync() =>
            page.InvokeAsync(() =>
            {
                var text = string.Concat(page.FindAll("main").Select(main => main.TextContent));
                return text.Contains(expected, StringComparison.Ordinal);
            });
        await Wait.UntilAsync(ShowsExpectedAsync, $"{route} shows '{expected}' to the {asker}");
        CheckSecrets(route, asker, page.Markup);
    }

    private object? ArgumentFor(ParameterInfo parameter) =>
        parameter.Name switch
        {
            "rigId" => _furnished.Lab.RigId,
            "site" => FurnishedLab.FirstSite(_furnished.Live),
            "beat" => new { Visible = true },
            "reports" => Array.Empty<object>(),
            _ => null,
        };

    private async Task<string> CallAsync(Asker asker, string hub, MethodInfo method)
    {
        var parameters = method
            .GetParameters()
            .Where(parameter => parameter.ParameterType != typeof(CancellationToken));
        var arguments = parameters.Select(ArgumentFor).ToArray();
        try
        {
            using var timeout = new CancellationTokenSource(Wait.Limit);
            await using var connection = await HubTests.ConnectAsync(
                _furnished.Lab,
                hub,
                asker == Asker.Screen ? _furnished.ScreenToken : null,
                _users.GetValueOrDefault(asker).Cookies
            );
            if (method.ReturnType.Name == typeof(IAsyncEnumerable<>).Name)
            {
                var stream = connection.StreamAsyncCore<JsonElement>(method.Name, arguments, timeout.Token);
                var hasItems = await stream.AnyAsync();
                return hasItems ? "yes" : "nil";
            }

            var result = await connection.InvokeCoreAsync<JsonElement?>(method.Name, arguments, timeout.Token);
            return result?.GetRawText() == "[]" ? "nil" : "yes";
        }
        catch (HttpRequestException refusal)
        {
            return $"{(int?)refusal.StatusCode}";
        }
    }
}
