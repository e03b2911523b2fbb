using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http.HttpResults;
using NirsLab.Acquisition;
using NirsLab.Web.Api;
using NirsLab.Web.Features.Protocols;

namespace NirsLab.Web.Features.Screens;

internal static class ScreenRoutes
{
    public static void MapScreenRoutes(this IEndpointRouteBuilder routes)
    {
        routes.MapGet("/screen", () => new RazorComponentResult<ScreenPage>()).AllowAnonymous();
        routes
            .MapPost("/screen/pair", async (PairRequest request, ScreenPairing pairing) =>
                new { Token = await pairing.RedeemAsync(request.Code) }
            )
            .AddEndpointFilter(ApiRoutes.ExplainRefusalsAsync)
            .RequireRateLimiting(GuessLimits.Pairing)
            .AllowAnonymous();
        routes
            .MapGet("/screen/media/{hash}", ServeMedia)
            .RequireAuthorization(new AuthorizeAttribute { AuthenticationSchemes = ScreenAuthentication.SchemeName });
    }

    private static IResult ServeMedia(string hash, HttpContext http, AcquisitionService acquisition, MediaStore media)
    {
        if (!acquisition.ScreenOf(ScreenAuthentication.RigOf(http.User)).MayFetch(hash))
        {
            return Results.NotFound();
        }

        var (path, contentType) = media.Locate(hash);
        return Results.File(path, contentType);
    }

    private sealed record PairRequest(string? Code);
}
