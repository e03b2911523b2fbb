using System.Diagnostics;

namespace NirsLab.Web.Api;

/// <summary>When a request came in, noted before its sender is looked up, so that the look-up does not delay a marker.</summary>
internal sealed record RequestArrival(long Timestamp)
{
    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(Timestamp);

    public static RequestArrival Of(HttpContext http) => http.Features.Get<RequestArrival>()!;

    public static Task NoteAsync(HttpContext http, RequestDelegate next)
    {
        http.Features.Set(new RequestArrival(Stopwatch.GetTimestamp()));
        return next(http);
    }
}
