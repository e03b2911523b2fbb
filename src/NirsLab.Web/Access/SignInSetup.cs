using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Components.Server.Circuits;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Identity;
using NirsLab.Lab.Audit;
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
            cookie.Events.OnValidatePrincipal = SignInCookie.RejectIfOutdatedAsync;
            cookie.Events.OnSigningIn = SignInCookie.BeginAsync;
            cookie.Events.OnSigningOut = context => SignInCookie.EndAsync(context.HttpContext);
            cookie.Events.OnRedirectToLogin = AskToSignInAsync;
        });

        // Every route needs a signed-in user unless it says otherwise.
        var signedIn = new AuthorizationPolicyBuilder().RequireAuthenticatedUser().Build();
        services.AddAuthorizationBuilder().SetFallbackPolicy(signedIn);
        services.AddCascadingAuthenticationState();
        services.AddScoped<CircuitHandler, SignOutWatcher>();
        services.AddSingleton<IStartupFilter, OutdatedForms>();
    }

    /// <summary>Answers a program with 401 and the reason.</summary>
    public static Task RefuseAsync(HttpContext http, string reason)
    {
        http.Response.Headers.WWWAuthenticate = "Bearer";
        return Results.Problem(reason, statusCode: StatusCodes.Status401Unauthorized).ExecuteAsync(http);
    }

    private static async Task AskToSignInAsync(RedirectContext<CookieAuthenticationOptions> context)
    {
        var http = context.HttpContext;
        var isApiCall = http.Request.Path.StartsWithSegments("/api");
        if (!isApiCall && !http.Request.Path.StartsWithSegments("/hubs"))
        {
            context.Response.Redirect(context.RedirectUri);
            return;
        }

        if (isApiCall)
        {
            var refusals = http.RequestServices.GetRequiredService<RefusalLog>();
            await refusals.NoteStrangerAsync("API call without a token", http.Connection.RemoteIpAddress);
        }

        await RefuseAsync(http, "Sign in, or send a personal token to /api/v1 as 'Authorization: Bearer TOKEN'.");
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
