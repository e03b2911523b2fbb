using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Identity;
using NirsLab.Web.Features.Screens;
using NirsLab.Web.Features.Tokens;

namespace NirsLab.Web.Access;

internal static class SignInSetup
{
    public const int ShortestPassword = 12;

    public static void AddSignIn(this IServiceCollection services, LabFolder folder)
    {
        // Browsers share cookies between ports, so two labs on one computer need different cookie names.
        var lab = Secret.Hash(folder.Root)[..8];
        services
            .AddDataProtection()
            .SetApplicationName("NirsLab")
            .PersistKeysToFileSystem(new DirectoryInfo(folder.KeysFolder));
        services.AddAntiforgery(antiforgery =>
            (antiforgery.Cookie.Name, antiforgery.Cookie.SecurePolicy) = (
                $"nirslab-form-{lab}",
                CookieSecurePolicy.SameAsRequest
            )
        );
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
            cookie.Cookie.Name = $"nirslab-{lab}";
            cookie.ForwardDefaultSelector = http =>
                TokenAuthentication.Applies(http) ? TokenAuthentication.SchemeName : null;
            cookie.LoginPath = "/signin";
            cookie.Events.OnValidatePrincipal = RejectIfOutdatedAsync;
            cookie.Events.OnRedirectToLogin = context =>
            {
                if (context.Request.Path.StartsWithSegments("/api") || context.Request.Path.StartsWithSegments("/hubs"))
                {
                    return RefuseAsync(
                        context.HttpContext,
                        "Sign in, or send a personal token to /api/v1 as 'Authorization: Bearer TOKEN'."
                    );
                }

                context.Response.Redirect(context.RedirectUri);
                return Task.CompletedTask;
            };
        });

        // Whatever does not say otherwise needs a signed-in user.
        services
            .AddAuthorizationBuilder()
            .SetFallbackPolicy(new AuthorizationPolicyBuilder().RequireAuthenticatedUser().Build());
        services.AddCascadingAuthenticationState();
    }

    public static Task RefuseAsync(HttpContext http, string reason)
    {
        http.Response.Headers.WWWAuthenticate = "Bearer";
        return Results.Problem(reason, statusCode: StatusCodes.Status401Unauthorized).ExecuteAsync(http);
    }

    /// <summary>On every request: Identity's own check would let a cookie outlive its password by half an hour.</summary>
    private static async Task RejectIfOutdatedAsync(CookieValidatePrincipalContext context)
    {
        if (
            await context
                .HttpContext.RequestServices.GetRequiredService<SignInManager<LabUser>>()
                .ValidateSecurityStampAsync(context.Principal)
            is not { IsDisabled: false }
        )
        {
            context.RejectPrincipal();
        }
    }

    private static void ConfigureIdentity(IdentityOptions identity)
    {
        identity.SignIn.RequireConfirmedAccount = true;
        identity.User.AllowedUserNameCharacters = "";
        identity.Password = new PasswordOptions
        {
            RequiredLength = ShortestPassword,
            RequireDigit = false,
            RequireLowercase = false,
            RequireUppercase = false,
            RequireNonAlphanumeric = false,
        };
    }

    private sealed class EnabledUsers : IUserConfirmation<LabUser>
    {
        public Task<bool> IsConfirmedAsync(UserManager<LabUser> manager, LabUser user) =>
            Task.FromResult(!user.IsDisabled);
    }
}
