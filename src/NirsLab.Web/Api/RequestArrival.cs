using System.Diagnostics;

namespace NirsLab.Web.Api;

/// <summary>
/// The time at which a request came in. It is noted before the sender is looked up, so that the look-up does not delay
/// a marker.
/// </summary>
internal sealed record RequestArrival(long Timestamp)
{
    public static RequestArrival Of(HttpContext http) => http.Features.Get<RequestArrival>()!;

    /// <summary>Notes the time, as the first step of the request pipeline.</summary>
    public static Task NoteAsync(HttpContext http, RequestDelegate next)
    {
        http.Features.Set(new RequestArrival(Stopwatch.GetTimestamp()));
        return next(http);
    }

    public TimeSpan Elapsed() => Stopwatch.GetElapsedTime(Timestamp);
}
