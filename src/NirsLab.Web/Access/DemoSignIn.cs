using System.Net;
using Microsoft.AspNetCore.Identity;
using NirsLab.Lab.Demo;

namespace NirsLab.Web.Access;

/// <summary>Signs someone in to the demo lab by one of the links that the server printed.</summary>
internal static class DemoSignIn
{
    public static async Task<IResult> HandleAsync(
        string? key,
        HttpContext http,
        DemoLab demo,
        SignInManager<LabUser> signIn
    )
    {
        var isFromThisComputer = http.Connection.RemoteIpAddress is { } address && IPAddress.IsLoopback(address);
        var userName = isFromThisComputer ? demo.UserNameFor(key) : null;
        var user = userName is null ? null : await signIn.UserManager.FindByNameAsync(userName);
        if (user is null)
        {
            return Results.LocalRedirect("/signin");
        }

        await signIn.SignInAsync(user, isPersistent: false);
        return Results.LocalRedirect("/");
    }
}
