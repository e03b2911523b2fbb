using System.Threading.RateLimiting;
using Microsoft.AspNetCore.RateLimiting;

namespace NirsLab.Web.Access;

/// <summary>
/// Limits how often one address may try a password or a pairing code. Locking an account is not enough, since one
/// password can be tried on many accounts.
/// </summary>
internal static class GuessLimits
{
    public const string Pairing = "pairing";
    public const string Passwords = "passwords";
    public const int PerMinute = 20;

    public static void Configure(RateLimiterOptions limiter)
    {
        limiter.RejectionStatusCode = StatusCodes.Status429TooManyRequests;
        limiter.OnRejected = ExplainAsync;
        limiter.AddPolicy(Pairing, LimitPosts);
        limiter.AddPolicy(Passwords, LimitPosts);
    }

    private static async ValueTask ExplainAsync(OnRejectedContext rejected, CancellationToken cancellation)
    {
        const string Message = "Too many attempts from this computer. Try again in a minute.";
        await rejected.HttpContext.Response.WriteAsync(Message, cancellation);
    }

    private static RateLimitPartition<string> LimitPosts(HttpContext http)
    {
        if (!HttpMethods.IsPost(http.Request.Method))
        {
            return RateLimitPartition.GetNoLimiter("reading");
        }

        var limit = new FixedWindowRateLimiterOptions { PermitLimit = PerMinute, Window = TimeSpan.FromMinutes(1) };
        return RateLimitPartition.GetFixedWindowLimiter($"{http.Connection.RemoteIpAddress}", _ => limit);
    }
}
