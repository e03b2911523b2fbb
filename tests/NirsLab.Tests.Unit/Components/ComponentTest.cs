using Bunit;
using Bunit.TestDoubles;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Web;
using Microsoft.Extensions.DependencyInjection;
using MudBlazor;
using MudBlazor.Services;
using NirsLab.Lab.Access;
using NirsLab.Tests.Support.Lab;
using NirsLab.Web.Charts;
using NirsLab.Web.Charts.Pages;

namespace NirsLab.Tests.Unit.Components;

/// <summary>
/// The base of tests that render components over a real lab, with no server and no browser. The operator is signed in.
/// </summary>
public abstract class ComponentTest : IAsyncLifetime
{
    private BunitAuthorizationContext _authorization = null!;

    private protected BunitContext Context { get; } = new();

    private protected TestLab Lab { get; private set; } = null!;

    /// <summary>Where the open list of a select field appears.</summary>
    private protected IRenderedComponent<MudPopoverProvider> Popovers { get; private set; } = null!;

    /// <summary>Where an open dialog appears.</summary>
    private protected IRenderedComponent<MudDialogProvider> Dialogs { get; private set; } = null!;

    private protected NavigationManager Navigation => Context.Services.GetRequiredService<NavigationManager>();

    public async ValueTask InitializeAsync()
    {
        Lab = await TestLab.OpenWithoutServerAsync();
        BunitContext.DefaultWaitTimeout = Wait.Limit;
        Context.JSInterop.Mode = JSRuntimeMode.Loose;
        Context.Services.AddMudServices().AddScoped<PlotlyLibrary>();
        Context.Services.AddFallbackServiceProvider(Lab.Services);

        // Charts are drawn by the browser, so these tests see only the figures that they are given.
        Context.ComponentFactories.AddStub<Chart>();
        _authorization = Context.AddAuthorization();
        await SignInAsync(Lab.Operator);
        Popovers = Context.Render<MudPopoverProvider>();
        Dialogs = Context.Render<MudDialogProvider>();
    }

    public async ValueTask DisposeAsync()
    {
        await Context.DisposeAsync();
        await Lab.DisposeAsync();
        GC.SuppressFinalize(this);
    }

    private protected async Task SignInAsync(Caller user) =>
        _authorization.SetAuthorized(user.Name).SetClaims(await Lab.ClaimsOfAsync(user));

    /// <summary>Chooses the option that starts with a text, in the select field of a label.</summary>
    private protected async Task ChooseAsync<T>(IRenderedComponent<T> component, string label, string start)
        where T : IComponent
    {
        await component.Field(label).MouseDownAsync(new MouseEventArgs());
        var options = Popovers.WaitForElements("[role=option]");
        var option = options.First(option => option.TextContent.Trim().StartsWith(start, StringComparison.Ordinal));
        await option.ClickAsync(new MouseEventArgs());
    }
}
