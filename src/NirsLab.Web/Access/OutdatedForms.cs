using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Http.Extensions;
using Microsoft.AspNetCore.Http.HttpResults;

namespace NirsLab.Web.Access;

/// <summary>
/// Shows an account form again, in place of an empty 400, if it was opened before its browser signed in or out. The
/// form's guard against forgery is made for whoever was signed in then.
/// </summary>
internal sealed class OutdatedForms : IStartupFilter
{
    /// <summary>The query parameter that tells the form to say why it is back.</summary>
    public const string Flag = "outdated";

    public Action<IApplicationBuilder> Configure(Action<IApplicationBuilder> next) =>
        app => next(app.Use(ShowAgainAsync));

    private static async Task ShowAgainAsync(HttpContext http, RequestDelegate next)
    {
        await next(http);
        if (http.Response.HasStarted || http.Features.Get<IAntiforgeryValidationFeature>() is not { IsValid: false })
        {
            return;
        }

        var request = http.Request;
        var query = request.Query.ContainsKey(Flag) ? request.QueryString : request.QueryString.Add(Flag, "true");
        var address = UriHelper.BuildRelative(request.PathBase, request.Path, query);
        var isLocal = RedirectHttpResult.IsLocalUrl(address);
        http.Response.Redirect(isLocal ? address : "/");
    }
}
