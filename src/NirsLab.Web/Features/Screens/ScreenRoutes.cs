using System.Threading.RateLimiting;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.RateLimiting;
using NirsLab.Web.Api;

namespace NirsLab.Web.Features.Screens;

internal static class ScreenRoutes
{
    private const string PairingLimit = "pairing";

    public static void LimitGuessing(RateLimiterOptions limiter)
    {
        limiter.RejectionStatusCode = StatusCodes.Status429TooManyRequests;
        limiter.AddPolicy(PairingLimit, http => RateLimitPartition.GetFixedWindowLimiter(
            http.Connection.RemoteIpAddress,
            _ => new FixedWindowRateLimiterOptions { PermitLimit = 20, Window = TimeSpan.FromMinutes(1) }));
    }

    public static void MapScreenRoutes(this IEndpointRouteBuilder routes)
    {
        routes.MapGet("/screen", () => new RazorComponentResult<ScreenPage>()).AllowAnonymous();
        routes.MapPost("/screen/pair", async (PairRequest request, ScreenPairing pairing) => new { Token = await pairing.RedeemAsync(request.Code) })
            .AddEndpointFilter(ApiRoutes.ExplainRefusalsAsync).RequireRateLimiting(PairingLimit).AllowAnonymous();
    }

    private sealed record PairRequest(string? Code);
}
