using System.ComponentModel;
using System.Text;
using System.Text.Json.Serialization;
using NirsLab.Formats;
using NirsLab.Lab.Feedback;
using NirsLab.Lab.Live;
using NirsLab.Lab.Pipelines;
using NirsLab.Lab.Review;
using NirsLab.Lab.Sessions;
using NirsLab.Web.Reports;

namespace NirsLab.Web.Api;

/// <summary>The API's routes for listing sessions, downloading what they hold, and marking a running one.</summary>
internal static class SessionRoutes
{
    public static void MapSessions(this RouteGroupBuilder api)
    {
        api.MapGet("/sessions", ListAsync).Describe("listSessions", "Your studies' sessions, newest first");
        api.MapGet("/sessions/{id}", GetAsync).Describe("getSession", "One entry of the list");
        api.MapGet("/sessions/{id}/export", ExportAsync)
            .Describe("exportSession", "The raw data")
            .ProducesFile(ApiRoutes.Binary);
        api.MapGet("/sessions/{id}/report", ExportReportAsync)
            .Describe("exportReport", "The report")
            .ProducesFile("text/html");
        api.MapGet("/sessions/{id}/events", ExportEventsAsync)
            .Describe("exportEvents", "The event table")
            .ProducesFile(ApiRoutes.Csv);
        api.MapGet("/sessions/{id}/feedback", ExportFeedbackAsync)
            .Describe("exportFeedback", "Shown and true feedback values, unless the study is blinded")
            .ProducesFile(ApiRoutes.Csv);
        api.MapPost("/sessions/{id}/markers", PostMarkerAsync)
            .Describe("postMarker", "Marks the moment of the request's arrival in a running session. For operators")
            .ProducesProblem(StatusCodes.Status403Forbidden);
    }

    private static async Task<IEnumerable<SessionSummary>> ListAsync(
        ApiCaller caller,
        SessionService sessions,
        [AsParameters] SessionQuery query
    )
    {
        var found = await sessions.ListAsync(caller, query.ToFilter());
        return found.Select(SessionSummary.Of);
    }

    private static async Task<SessionSummary> GetAsync(ApiCaller caller, SessionService sessions, string id) =>
        SessionSummary.Of(await sessions.GetAsync(caller, id));

    private static async Task<IResult> ExportAsync(
        HttpContext http,
        ApiCaller caller,
        SessionService sessions,
        LabFolder folder,
        string id,
        [Description("snirf, nirs, edf or csv")] string format = "snirf"
    )
    {
        var formats = RecordingFiles.WritableExtensions.Select(extension => extension.TrimStart('.')).ToList();
        if (!formats.Contains(format, StringComparer.OrdinalIgnoreCase))
        {
            throw new InputException($"The format is one of {string.Join(", ", formats)}.");
        }

        var scratch = folder.CreateScratch();
        http.Response.RegisterForDispose(scratch);
        var path = await sessions.ExportAsync(caller, id, scratch, format);
        return Results.File(path, ApiRoutes.Binary, Path.GetFileName(path));
    }

    private static async Task<IResult> ExportReportAsync(
        ApiCaller caller,
        ReviewService reviews,
        PipelineService pipelines,
        ReportWriter reports,
        string id,
        [Description("A saved pipeline's id, in place of the default")] int? pipeline,
        CancellationToken cancellation
    )
    {
        var review = await reviews.OpenAsync(caller, id);
        var design = await pipelines.ForReviewAsync(pipeline);
        var html = await reports.WriteAsync(review, design, cancellation);
        await reviews.AuditReportAsync(caller, review);
        return Results.File(Encoding.UTF8.GetBytes(html), "text/html; charset=utf-8", $"{id}_report.html");
    }

    private static async Task<IResult> ExportEventsAsync(ApiCaller caller, EventTables tables, string id) =>
        ApiRoutes.Table(await tables.ExportAsync(caller, id), $"{id}_events.csv");

    private static async Task<IResult> ExportFeedbackAsync(ApiCaller caller, FeedbackService feedback, string id) =>
        ApiRoutes.Table(await feedback.ExportAsync(caller, id), $"{id}_feedback.csv");

    private static async Task<StoredMarker> PostMarkerAsync(
        HttpContext http,
        ApiCaller caller,
        LiveService live,
        string id,
        NewMarker marker
    )
    {
        var arrival = RequestArrival.Of(http);
        var stored = await live.PostMarkerAsync(caller, id, marker.Label, marker.Duration, arrival.Elapsed);
        return new StoredMarker(stored.OnsetSeconds, stored.DurationSeconds, stored.Label);
    }

    // Unknown fields are refused, or a script that sends an onset would believe that it was stored.
    [JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
    private sealed record NewMarker(string Label, [property: Description("Seconds")] double Duration = 0);

    private sealed record StoredMarker(
        [property: Description("Seconds from the session's first sample")] double Onset,
        double Duration,
        string Label
    );
}
