using System.Security.Claims;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.Extensions.Options;

namespace NirsLab.Web.Features.Tokens;

/// <summary>Knows a script by a personal token. It opens the API alone, so a token can neither make another nor outlive its revocation in an open stream.</summary>
internal sealed class TokenAuthentication(
    IOptionsMonitor<AuthenticationSchemeOptions> options,
    ILoggerFactory logger,
    UrlEncoder encoder,
    TokenService tokens
) : AuthenticationHandler<AuthenticationSchemeOptions>(options, logger, encoder)
{
    public const string SchemeName = "Token";

    public static bool Applies(HttpContext http) =>
        http.Request.Path.StartsWithSegments("/api") && Secret.BearerOf(http.Request) is not null;

    protected override async Task<AuthenticateResult> HandleAuthenticateAsync() =>
        await tokens.OwnerOfAsync(Secret.BearerOf(Request) ?? "") is { } userId
            ? AuthenticateResult.Success(
                new AuthenticationTicket(
                    new ClaimsPrincipal(new ClaimsIdentity([new Claim(ClaimTypes.NameIdentifier, userId)], SchemeName)),
                    SchemeName
                )
            )
            : AuthenticateResult.NoResult();

    protected override Task HandleChallengeAsync(AuthenticationProperties properties) =>
        SignInSetup.RefuseAsync(Context, "This token is wrong or has been revoked.");
}
