using System.Security.Claims;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Identity;

namespace NirsLab.Web.Access;

/// <summary>Ties a browser's cookie to a sign-in that the server knows of, and can end.</summary>
internal static class SignInCookie
{
    public static async Task BeginAsync(CookieSigningInContext context)
    {
        var http = context.HttpContext;
        var access = http.RequestServices.GetRequiredService<LabAccess>();
        var user = await access.CallerAsync(context.Principal);

        // The browser's open tabs belong to the sign-in that it already has. A new one beside it would leave them out
        // of reach of Sign out.
        var earlierUser = await access.FindAsync(http.User);
        var id = earlierUser?.Id == user.Id ? http.User.SignInId() : null;
        if (id is null)
        {
            await EndAsync(http);
            id = await http.RequestServices.GetRequiredService<SignInService>().BeginAsync(user);
        }

        context.Principal!.Identities.First().AddClaim(new Claim(LabClaims.SignIn, $"{id}"));
    }

    /// <summary>Ends the sign-in that a request came with, if any.</summary>
    public static async Task EndAsync(HttpContext http)
    {
        var user = await http.RequestServices.GetRequiredService<LabAccess>().FindAsync(http.User);
        if (user is not null && http.User.SignInId() is { } id)
        {
            await http.RequestServices.GetRequiredService<SignInService>().EndAsync(user, id);
        }
    }

    // This runs on every request. With Identity's own check, a cookie would still work for half an hour after a change
    // of password.
    public static async Task RejectIfOutdatedAsync(CookieValidatePrincipalContext context)
    {
        var services = context.HttpContext.RequestServices;
        var user = await services
            .GetRequiredService<SignInManager<LabUser>>()
            .ValidateSecurityStampAsync(context.Principal);
        var signIns = services.GetRequiredService<SignInService>();
        var isSignedIn = context.Principal.SignInId() is { } id && await signIns.IsOpenAsync(id);
        if (user is null || user.IsDisabled || !isSignedIn)
        {
            context.RejectPrincipal();
        }
    }
}
