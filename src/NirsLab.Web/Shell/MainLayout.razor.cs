using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Authorization;
using Microsoft.JSInterop;

namespace NirsLab.Web.Shell;

public sealed partial class MainLayout : IDisposable
{
    private Caller? _caller;
    private bool _dark;
    private bool _isSwitched;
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

    private bool IsOnRigs =>
        new Uri(Navigation.Uri).AbsolutePath is var path
        && (path == "/" || path.StartsWith("/rigs", StringComparison.Ordinal));

    public void Dispose() => Connections.Ending -= ReloadIfOwn;

    protected override async Task OnInitializedAsync()
    {
        Connections.Ending += ReloadIfOwn;
        try
        {
            _dark = await Js.InvokeAsync<bool>("nirslabTheme.isDark");
            _caller = await Access.CallerAsync((await Authentication.GetAuthenticationStateAsync()).User);
        }
        catch (InputException)
        {
            Navigation.NavigateTo("/signin", forceLoad: true);
        }
    }

    // Canvases redraw when told, so the new colours must be on the page first.
    protected override async Task OnAfterRenderAsync(bool firstRender)
    {
        if (_isSwitched)
        {
            _isSwitched = false;
            await Js.InvokeVoidAsync("nirslabTheme.choose", _dark);
        }
    }

    private void ReloadIfOwn(string userId) =>
        _ = userId == _caller?.Id ? InvokeAsync(() => Navigation.Refresh(forceReload: true)) : null;

    private void SwitchTheme()
    {
        _dark = !_dark;
        _isSwitched = true;
    }
}
