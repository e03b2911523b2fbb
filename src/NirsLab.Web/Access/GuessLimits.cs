using System.Threading.RateLimiting;
using Microsoft.AspNetCore.RateLimiting;

namespace NirsLab.Web.Access;

/// <summary>Bounds the attempts from one address. Lockout guards one account, but not one password tried on many.</summary>
internal static class GuessLimits
{
    public const string Pairing = "pairing",
        Passwords = "passwords";
    public const int PerMinute = 20;

    public static void Configure(RateLimiterOptions limiter)
    {
        limiter.RejectionStatusCode = StatusCodes.Status429TooManyRequests;
        limiter.OnRejected = (rejected, cancellation) =>
            new(
                rejected.HttpContext.Response.WriteAsync(
                    "Too many attempts from this computer. Try again in a minute.",
                    cancellation
                )
            );
        limiter.AddPolicy(Pairing, OfPosts).AddPolicy(Passwords, OfPosts);
    }

    private static RateLimitPartition<string> OfPosts(HttpContext http) =>
        HttpMethods.IsPost(http.Request.Method)
            ? RateLimitPartition.GetFixedWindowLimiter($"{http.Connection.RemoteIpAddress}", _ =>
                new() { PermitLimit = PerMinute, Window = TimeSpan.FromMinutes(1) }
            )
            : RateLimitPartition.GetNoLimiter("reading");
}
