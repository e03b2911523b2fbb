using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Authorization;
using Microsoft.JSInterop;

namespace NirsLab.Web.Shell;

/// <summary>The top bar and the theme around every page of a signed-in user.</summary>
public sealed partial class MainLayout : IDisposable
{
    private Caller? _caller;
    private bool _isDark;
    private bool _hasThemeChanged;
    private ElementReference _main;

    [Inject]
    private AuthenticationStateProvider Authentication { get; set; } = null!;

    [Inject]
    private LabAccess Access { get; set; } = null!;

    [Inject]
    private NavigationManager Navigation { get; set; } = null!;

    [Inject]
    private IJSRuntime Js { get; set; } = null!;

    [Inject]
    private OpenConnections Connections { get; set; } = null!;

    private bool IsOnRigs
    {
        get
        {
            var path = new Uri(Navigation.Uri).AbsolutePath;
            return path == "/" || path.StartsWith("/rigs", StringComparison.Ordinal);
        }
    }

    public void Dispose() => Connections.Ending -= ReloadIfSignedInAs;

    protected override async Task OnInitializedAsync()
    {
        Connections.Ending += ReloadIfSignedInAs;
        try
        {
            _isDark = await Js.InvokeAsync<bool>("nirslabTheme.isDark");
            var state = await Authentication.GetAuthenticationStateAsync();
            _caller = await Access.CallerAsync(state.User);
        }
        catch (InputException)
        {
            Navigation.NavigateTo("/signin", forceLoad: true);
        }
    }

    // Choosing a theme makes the canvases redraw, so this waits until the new colours have been rendered.
    protected override async Task OnAfterRenderAsync(bool firstRender)
    {
        if (_hasThemeChanged)
        {
            _hasThemeChanged = false;
            await Js.InvokeVoidAsync("nirslabTheme.choose", _isDark);
        }
    }

    private void ReloadIfSignedInAs(string userId)
    {
        if (userId == _caller?.Id)
        {
            _ = InvokeAsync(() => Navigation.Refresh(forceReload: true));
        }
    }

    private async Task SkipToContentAsync() => await _main.FocusAsync(preventScroll: true);

    private void SwitchTheme()
    {
        _isDark = !_isDark;
        _hasThemeChanged = true;
    }
}
