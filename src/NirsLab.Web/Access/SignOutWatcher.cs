using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Authorization;
using Microsoft.AspNetCore.Components.Server.Circuits;

namespace NirsLab.Web.Access;

/// <summary>Takes an open page off the screen when its browser signs out in another tab.</summary>
internal sealed class SignOutWatcher(
    SignInService signIns,
    AuthenticationStateProvider authentication,
    NavigationManager navigation
) : CircuitHandler, IDisposable
{
    private Guid? _signInId;

    public override async Task OnCircuitOpenedAsync(Circuit circuit, CancellationToken cancellationToken)
    {
        var state = await authentication.GetAuthenticationStateAsync();
        _signInId = state.User.SignInId();
        signIns.Ended += ReloadIfOwn;
    }

    public void Dispose() => signIns.Ended -= ReloadIfOwn;

    private void ReloadIfOwn(Guid signInId)
    {
        if (signInId == _signInId)
        {
            navigation.Refresh(forceReload: true);
        }
    }
}
