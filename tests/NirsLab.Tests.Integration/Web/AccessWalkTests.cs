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

public sealed class AccessWalkTests
{
    private static readonly Asker[] Askers = Enum.GetValues<Asker>();
    private static readonly string[] StudySecrets = ["P-01", "Long run", "Hand decoder"];

    private readonly Dictionary<Asker, (Caller Caller, CookieContainer Cookies)> _users = [];
    private readonly List<string> _faults = [];
    private FurnishedLab _furnished = null!;

    [Fact]
    public async Task Every_route_page_and_hub_method_gives_each_kind_of_caller_what_the_table_says()
    {
        await using var lab = await TestLab.StartAsync();
        _furnished = await FurnishedLab.FillAsync(lab);
        foreach (
            var (asker, caller) in Askers.Skip(2).Zip([lab.Outsider, lab.Supervisor, lab.Operator, lab.Administrator])
        )
        {
            _users[asker] = (caller, await lab.SignInAsync(caller));
        }

        var endpoints = lab.Get<EndpointDataSource>()
            .Endpoints.OfType<RouteEndpoint>()
            .Where(endpoint => !IsAsset(endpoint))
            .ToLookup(endpoint => endpoint.Metadata.GetMetadata<ComponentTypeMetadata>() is not null);
        await WalkRoutesAsync(endpoints[false]);
        await WalkPagesAsync(endpoints[true].Select(endpoint => endpoint.RoutePattern.RawText!));
        await WalkHubsAsync(endpoints[false]);

        Assert.True(_faults.Count == 0, string.Join('\n', _faults));
    }

    private static bool IsAsset(RouteEndpoint endpoint) =>
        endpoint.Metadata.GetMetadata<StaticAssetDescriptor>() is not null
        || endpoint.RoutePattern.RawText is "{**path:file}"
        || endpoint.RoutePattern.RawText!.Contains("resource-collection", StringComparison.Ordinal);

    private static IEnumerable<string> NamesOf(RouteEndpoint endpoint) =>
        (
            endpoint.Metadata.GetMetadata<IHttpMethodMetadata>()?.HttpMethods
            ??
            [
                endpoint.RoutePattern.RawText!.Split('/') is [.., "negotiate"] or [.., "disconnect", ""]
                    ? "POST"
                    : "GET",
            ]
        ).Select(method => $"{method} {endpoint.RoutePattern.RawText}");

    private async Task WalkRoutesAsync(IEnumerable<RouteEndpoint> endpoints)
    {
        foreach (var name in Known(endpoints.SelectMany(NamesOf), AccessTable.Routes.Keys))
        {
            var method = new HttpMethod(name.Split(' ')[0]);
            var route = name.Split(' ')[1];
            var path = route.Split('/')[^1] is "markers" or "feedback"
                ? route.Replace("{id}", _furnished.Run.SessionId, StringComparison.Ordinal)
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
        foreach (var route in Known(routes, [.. AccessTable.StaticPages.Keys, .. AccessTable.Pages.Keys]))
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
            foreach (var (asker, expected) in Askers.Skip(2).Zip(words ?? []))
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
        foreach (var name in Known(methods.Keys, AccessTable.HubMethods.Keys))
        {
            await CompareAsync(name, AccessTable.HubMethods[name], asker =>
                CallAsync(asker, methods[name].Hub, methods[name].Method)
            );
        }
    }

    private IEnumerable<string> Known(IEnumerable<string> offered, IReadOnlyCollection<string> listed)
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

        _faults.AddRange(
            string.Join(' ', answers) is var got && got == expected ? [] : [$"{name} gave {got}, not {expected}."]
        );
    }

    private void CheckSecrets(string name, Asker asker, string content) =>
        _faults.AddRange(
            StudySecrets
                .Where(secret =>
                    asker is not (Asker.Supervisor or Asker.Operator)
                    && content.Contains(secret, StringComparison.Ordinal)
                )
                .Select(secret => $"{name} shows {secret} to the {asker}.")
        );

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

    /// <summary>A page's content comes over its circuit, so the status of its address says nothing of it.</summary>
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
        Task<string> TextAsync() =>
            page.InvokeAsync(() => string.Concat(page.FindAll("main").Select(main => main.TextContent)));
        await Wait.UntilAsync(
            async () => (await TextAsync()).Contains(expected, StringComparison.Ordinal),
            $"{route} shows '{expected}' to the {asker}"
        );
        CheckSecrets(route, asker, page.Markup);
    }

    private async Task<string> CallAsync(Asker asker, string hub, MethodInfo method)
    {
        object?[] arguments =
        [
            .. method
                .GetParameters()
                .Where(parameter => parameter.ParameterType != typeof(CancellationToken))
                .Select(parameter =>
                    parameter.Name switch
                    {
                        "rigId" => (object?)_furnished.Lab.RigId,
                        "site" => FurnishedLab.FirstSite(_furnished.Run),
                        "beat" => new { Visible = true },
                        "reports" => Array.Empty<object>(),
                        _ => null,
                    }
                ),
        ];
        try
        {
            using var patience = new CancellationTokenSource(Wait.Limit);
            await using var connection = await HubTests.ConnectAsync(
                _furnished.Lab,
                hub,
                asker == Asker.Screen ? _furnished.ScreenToken : null,
                _users.GetValueOrDefault(asker).Cookies
            );
            var answers =
                method.ReturnType.Name == typeof(IAsyncEnumerable<>).Name
                    ? await connection.StreamAsyncCore<JsonElement>(method.Name, arguments, patience.Token).AnyAsync()
                    : await connection.InvokeCoreAsync<JsonElement?>(method.Name, arguments, patience.Token)
                        is var result
                        && result?.GetRawText() != "[]";
            return answers ? "yes" : "nil";
        }
        catch (HttpRequestException refusal)
        {
            return $"{(int?)refusal.StatusCode}";
        }
    }
}
