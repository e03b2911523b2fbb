using Microsoft.AspNetCore.Authorization;
using NirsLab.Acquisition;
using NirsLab.Lab.Protocols;
using NirsLab.Lab.Rigs;
using NirsLab.Lab.Screens;
using NirsLab.Web.Access;

namespace NirsLab.Web.Api;

/// <summary>
/// The routes by which a subject screen pairs with a rig and fetches the images and sounds of its session.
/// </summary>
internal static class ScreenRoutes
{
    public static void MapScreenRoutes(this IEndpointRouteBuilder routes)
    {
        routes
            .MapPost("/screen/pair", PairAsync)
            .AddEndpointFilter<FailureFilter>()
            .RequireRateLimiting(GuessLimits.Pairing)
            .AllowAnonymous();

        var pairedScreensOnly = new AuthorizeAttribute { AuthenticationSchemes = ScreenAuthentication.SchemeName };
        routes.MapGet("/screen/rig", GetRigAsync).RequireAuthorization(pairedScreensOnly);
        routes.MapGet("/screen/media/{hash}", GetMedia).RequireAuthorization(pairedScreensOnly);
    }

    private static async Task<PairResponse> PairAsync(PairRequest request, ScreenPairing pairing) =>
        new(await pairing.RedeemAsync(request.Code));

    private static async Task<RigResponse> GetRigAsync(HttpContext http, RigService rigs)
    {
        var rig = await rigs.GetAsync(ScreenAuthentication.RigOf(http.User));
        return new RigResponse(rig.Name);
    }

    private static IResult GetMedia(string hash, HttpContext http, AcquisitionService acquisition, MediaStore media)
    {
        var screen = acquisition.ScreenOf(ScreenAuthentication.RigOf(http.User));
        if (!screen.MayFetch(hash))
        {
            return Results.NotFound();
        }

        var file = media.Locate(hash);
        return Results.File(file.Path, file.ContentType);
    }

    private sealed record PairRequest(string? Code);

    private sealed record PairResponse(string Token);

    private sealed record RigResponse(string Name);
}
