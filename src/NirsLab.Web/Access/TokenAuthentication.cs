using System.Security.Claims;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.Extensions.Options;
using NirsLab.Lab.Audit;
using NirsLab.Lab.Tokens;

namespace NirsLab.Web.Access;

/// <summary>
/// Authenticates a script by a personal token. A token gives access to the API only. So it cannot be used to make
/// another token, or to open a live stream that would stay open after it is revoked.
/// </summary>
internal sealed class TokenAuthentication(
    IOptionsMonitor<AuthenticationSchemeOptions> options,
    ILoggerFactory logger,
    UrlEncoder encoder,
    TokenService tokens,
    RefusalLog refusals
) : AuthenticationHandler<AuthenticationSchemeOptions>(options, logger, encoder)
{
    public const string SchemeName = "Token";

    public static bool Applies(HttpContext http) =>
        http.Request.Path.StartsWithSegments("/api") && BearerToken.Of(http.Request) is not null;

    protected override async Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        if (await tokens.UseAsync(BearerToken.Of(Request) ?? "") is not { } token)
        {
            return AuthenticateResult.NoResult();
        }

        Claim[] claims = [new(ClaimTypes.NameIdentifier, token.UserId), new(LabClaims.TokenName, token.Name)];
        var user = new ClaimsPrincipal(new ClaimsIdentity(claims, SchemeName));
        return AuthenticateResult.Success(new AuthenticationTicket(user, SchemeName));
    }

    protected override async Task HandleChallengeAsync(AuthenticationProperties properties)
    {
        await refusals.NoteStrangerAsync("API call with a wrong or revoked token", Context.Connection.RemoteIpAddress);
        await SignInSetup.RefuseAsync(Context, "This token is wrong or has been revoked.");
    }
}
