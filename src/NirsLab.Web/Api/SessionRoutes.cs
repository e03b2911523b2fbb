using System.ComponentModel;
using System.Text;
using System.Text.Json.Serialization;
using NirsLab.Formats;
using NirsLab.Web.Cli;
using NirsLab.Web.Features.Live;
using NirsLab.Web.Features.Pipelines;
using NirsLab.Web.Features.Reports;
using NirsLab.Web.Features.Review;
using NirsLab.Web.Features.Sessions;

namespace NirsLab.Web.Api;

internal static class SessionRoutes
{
    private const string Binary = "application/octet-stream";

    public static void MapSessions(this RouteGroupBuilder api)
    {
        api.MapGet("/sessions", async (Caller caller, SessionService sessions, [AsParameters] SessionFilter filter) =>
                (await sessions.ListAsync(caller, filter)).Select(SessionSummary.Of)
            )
            .Describe("listSessions", "Your studies' sessions, newest first");
        api.MapGet("/sessions/{id}", async (Caller caller, SessionService sessions, string id) =>
                SessionSummary.Of(await sessions.GetAsync(caller, id))
            )
            .Describe("getSession", "One entry of the list");
        api.MapGet("/sessions/{id}/export", ExportAsync).Describe("exportSession", "The raw data").ProducesFile(Binary);
        api.MapGet("/sessions/{id}/report", ReportAsync)
            .Describe("exportReport", "The report")
            .ProducesFile("text/html");
        api.MapGet("/sessions/{id}/events", async (Caller caller, EventTables tables, string id) =>
                ApiRoutes.Table(await tables.ExportAsync(caller, id), $"{id}_events.csv")
            )
            .Describe("exportEvents", "The event table")
            .ProducesFile(ApiRoutes.Csv);
        api.MapGet("/sessions/{id}/feedback", async (Caller caller, SessionService sessions, string id) =>
                ApiRoutes.Table(await sessions.ExportFeedbackAsync(caller, id), $"{id}_feedback.csv")
            )
            .Describe("exportFeedback", "Shown and true feedback values, unless the study is blinded")
            .ProducesFile(ApiRoutes.Csv);
        api.MapPost("/sessions/{id}/markers", PostMarkerAsync)
            .Describe("postMarker", "Marks the moment of the request's arrival in a running session. For operators")
            .ProducesProblem(StatusCodes.Status403Forbidden);
    }

    private static async Task<IResult> ExportAsync(
        HttpContext http,
        Caller caller,
        SessionService sessions,
        LabFolder folder,
        string id,
        [Description("snirf, nirs, edf or csv")] string format = "snirf"
    )
    {
        if (!RecordingFiles.WritableExtensions.Contains($".{format}", StringComparer.OrdinalIgnoreCase))
        {
            throw new InputException(
                $"The format is one of {string.Join(", ", RecordingFiles.WritableExtensions.Select(extension => extension[1..]))}."
            );
        }

        var scratch = folder.CreateScratch();
        http.Response.RegisterForDispose(scratch);
        var path = await sessions.ExportAsync(caller, id, scratch, format);
        return Results.File(path, Binary, Path.GetFileName(path));
    }

    private static async Task<IResult> ReportAsync(
        Caller caller,
        ReviewService reviews,
        PipelineService pipelines,
        LabFolder folder,
        string id,
        [Description("A saved pipeline's id, in place of the default")] int? pipeline,
        CancellationToken cancellation
    )
    {
        var review = await reviews.OpenAsync(caller, id);
        var html = await Report.OfAsync(review, await pipelines.ForReviewAsync(pipeline), cancellation);
        await folder.AuditAsync(
            caller,
            AuditAction.Exported,
            review.Session.StudyId,
            $"Report of {SessionWording.Name(review.Session)}"
        );
        return Results.File(Encoding.UTF8.GetBytes(html), "text/html; charset=utf-8", $"{id}_report.html");
    }

    private static async Task<StoredMarker> PostMarkerAsync(
        HttpContext http,
        Caller caller,
        LiveService live,
        string id,
        NewMarker marker
    )
    {
        var stored = await live.PostMarkerAsync(caller, id, marker.Label, marker.Duration, RequestArrival.Of(http));
        return new StoredMarker(stored.OnsetSeconds, stored.DurationSeconds, stored.Label);
    }

    // Else a script that sends an onset would believe that it was stored.
    [JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
    private sealed record NewMarker(string Label, [property: Description("Seconds")] double Duration = 0);

    private sealed record StoredMarker(
        [property: Description("Seconds from the session's first sample")] double Onset,
        double Duration,
        string Label
    );
}
