using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Identity;
using Secret = NirsLab.Lab.Access.Secret;

namespace NirsLab.Web.Access;

/// <summary>
/// Sets up the three ways of signing in: users by cookie, scripts by personal token, and subject screens by pairing
/// token.
/// </summary>
internal static class SignInSetup
{
    public const int MinPasswordLength = 12;

    private const int LabTagLength = 8;

    public static void AddSignIn(this IServiceCollection services, LabFolder folder)
    {
        // Browsers share cookies between ports, so two labs on one computer need different cookie names.
        var labTag = Secret.Hash(folder.Root)[..LabTagLength];
        services
            .AddDataProtection()
            .SetApplicationName("NirsLab")
            .PersistKeysToFileSystem(new DirectoryInfo(folder.KeysFolder));
        services.AddAntiforgery(antiforgery =>
        {
            antiforgery.Cookie.Name = $"nirslab-form-{labTag}";
            antiforgery.Cookie.SecurePolicy = CookieSecurePolicy.SameAsRequest;
        });

        services.AddScoped(_ => folder.OpenCatalog());
        services
            .AddIdentityCore<LabUser>(ConfigureIdentity)
            .AddEntityFrameworkStores<CatalogContext>()
            .AddUserConfirmation<EnabledUsers>()
            .AddSignInManager()
            .AddDefaultTokenProviders();
        services
            .AddAuthentication(IdentityConstants.ApplicationScheme)
            .AddScheme<AuthenticationSchemeOptions, ScreenAuthentication>(
                ScreenAuthentication.SchemeName,
                configureOptions: null
            )
            .AddScheme<AuthenticationSchemeOptions, TokenAuthentication>(
                TokenAuthentication.SchemeName,
                configureOptions: null
            )
            .AddIdentityCookies();
        services.ConfigureApplicationCookie(cookie =>
        {
            cookie.Cookie.Name = $"nirslab-{labTag}";
            cookie.ForwardDefaultSelector = http =>
                TokenAuthentication.Applies(http) ? TokenAuthentication.SchemeName : null;
            cookie.LoginPath = "/signin";
            cookie.Events.OnValidatePrincipal = RejectIfOutdatedAsync;
            cookie.Events.OnRedirectToLogin = AskToSignInAsync;
        });

        // Every route needs a signed-in user unless it says otherwise.
        var signedIn = new AuthorizationPolicyBuilder().RequireAuthenticatedUser().Build();
        services.AddAuthorizationBuilder().SetFallbackPolicy(signedIn);
        services.AddCascadingAuthenticationState();
    }

    /// <summary>Answers a program with 401 and the reason.</summary>
    public static Task RefuseAsync(HttpContext http, string reason)
    {
        http.Response.Headers.WWWAuthenticate = "Bearer";
        return Results.Problem(reason, statusCode: StatusCodes.Status401Unauthorized).ExecuteAsync(http);
    }

    private static Task AskToSignInAsync(RedirectContext<CookieAuthenticationOptions> context)
    {
        var path = context.Request.Path;
        if (path.StartsWithSegments("/api") || path.StartsWithSegments("/hubs"))
        {
            const string Reason = "Sign in, or send a personal token to /api/v1 as 'Authorization: Bearer TOKEN'.";
            return RefuseAsync(context.HttpContext, Reason);
        }

        context.Response.Redirect(context.RedirectUri);
        return Task.CompletedTask;
    }

    // This runs on every request. With Identity's own check, a cookie would still work for half an hour after a change
    // of password.
    private static async Task RejectIfOutdatedAsync(CookieValidatePrincipalContext context)
    {
        var signIn = context.HttpContext.RequestServices.GetRequiredService<SignInManager<LabUser>>();
        var user = await signIn.ValidateSecurityStampAsync(context.Principal);
        if (user is null || user.IsDisabled)
        {
            context.RejectPrincipal();
        }
    }

    private static void ConfigureIdentity(IdentityOptions identity)
    {
        identity.SignIn.RequireConfirmedAccount = true;

        // An empty list allows every character.
        identity.User.AllowedUserNameCharacters = "";
        identity.Password = new PasswordOptions
        {
            RequiredLength = MinPasswordLength,
            RequireDigit = false,
            RequireLowercase = false,
            RequireUppercase = false,
            RequireNonAlphanumeric = false,
        };
    }

    /// <summary>Has Identity treat a disabled account as unconfirmed, which keeps it from signing in.</summary>
    private sealed class EnabledUsers : IUserConfirmation<LabUser>
    {
        public Task<bool> IsConfirmedAsync(UserManager<LabUser> manager, LabUser user) =>
            Task.FromResult(!user.IsDisabled);
    }
}
