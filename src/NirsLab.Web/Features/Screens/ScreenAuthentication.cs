using System.Globalization;
using System.Security.Claims;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.Extensions.Options;

namespace NirsLab.Web.Features.Screens;

/// <summary>Knows a paired screen by its token. It is no cookie, so that two windows of one browser can serve two rigs.</summary>
internal sealed class ScreenAuthentication(
    IOptionsMonitor<AuthenticationSchemeOptions> options,
    ILoggerFactory logger,
    UrlEncoder encoder,
    ScreenPairing pairing
) : AuthenticationHandler<AuthenticationSchemeOptions>(options, logger, encoder)
{
    public const string SchemeName = "Screen";
    private const string RigClaim = "rig";

    public static int RigOf(ClaimsPrincipal screen) =>
        int.Parse(screen.FindFirstValue(RigClaim)!, CultureInfo.InvariantCulture);

    protected override async Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        // A browser cannot set headers on a WebSocket.
        var token = Secret.BearerOf(Request) ?? Request.Query["access_token"].ToString();
        if (await pairing.RigOfAsync(token) is not { } rigId)
        {
            return AuthenticateResult.NoResult();
        }

        var identity = new ClaimsIdentity(
            [new Claim(RigClaim, rigId.ToString(CultureInfo.InvariantCulture))],
            SchemeName
        );
        return AuthenticateResult.Success(new AuthenticationTicket(new ClaimsPrincipal(identity), SchemeName));
    }
}
