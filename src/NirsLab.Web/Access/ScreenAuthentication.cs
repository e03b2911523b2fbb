using System.Globalization;
using System.Security.Claims;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.Extensions.Options;
using NirsLab.Lab.Screens;

namespace NirsLab.Web.Access;

/// <summary>
/// Authenticates a paired subject screen by its token. The token is not kept in a cookie, so that two windows of one
/// browser can serve two
/// rigs.
/// </summary>
internal sealed class ScreenAuthentication(
    IOptionsMonitor<AuthenticationSchemeOptions> options,
    ILoggerFactory logger,
    UrlEncoder encoder,
    ScreenPairing pairing
) : AuthenticationHandler<AuthenticationSchemeOptions>(options, logger, encoder)
{
    public const string SchemeName = "Screen";

    private const string RigClaim = "rig";

    /// <summary>Returns the id of the rig that a signed-in screen is paired with.</summary>
    public static int RigOf(ClaimsPrincipal screen) =>
        int.Parse(screen.FindFirstValue(RigClaim)!, CultureInfo.InvariantCulture);

    protected override async Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        // A browser cannot set headers on a WebSocket, so the token may come in the address.
        var token = BearerToken.Of(Request) ?? Request.Query["access_token"].ToString();
        if (await pairing.RigOfAsync(token) is not { } rigId)
        {
            return AuthenticateResult.NoResult();
        }

        var claim = new Claim(RigClaim, rigId.ToString(CultureInfo.InvariantCulture));
        var screen = new ClaimsPrincipal(new ClaimsIdentity([claim], SchemeName));
        return AuthenticateResult.Success(new AuthenticationTicket(screen, SchemeName));
    }
}
