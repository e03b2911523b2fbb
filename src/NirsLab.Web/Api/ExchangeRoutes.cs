using System.Security.Claims;
using System.Text;
using Microsoft.AspNetCore.Http.Features;
using NirsLab.Formats.Bids;
using NirsLab.Web.Features.Imports;
using NirsLab.Web.Features.Pipelines;
using NirsLab.Web.Features.Sessions;
using NirsLab.Web.Features.Studies;
using NirsLab.Web.Features.Subjects;

namespace NirsLab.Web.Api;

/// <summary>Uploads, tables and datasets.</summary>
internal static class ExchangeRoutes
{
    private const string Csv = "text/csv; charset=utf-8";

    public static void MapExchange(this RouteGroupBuilder api)
    {
        api.MapPut("/imports/{id:guid}", ReceiveAsync);
        api.MapGet("/sessions/{id}/events", async (ClaimsPrincipal user, LabAccess access, EventTables tables, string id) =>
            Results.File(await tables.ExportAsync(await access.CallerAsync(user), id), Csv, $"{id}_events.csv"));
        api.MapGet("/sessions/{id}/feedback", async (ClaimsPrincipal user, LabAccess access, SessionService sessions, string id) =>
            Results.File(await sessions.ExportFeedbackAsync(await access.CallerAsync(user), id), Csv, $"{id}_feedback.csv"));
        api.MapGet("/studies/{id:int}/subjects", async (ClaimsPrincipal user, LabAccess access, SubjectLists lists, int id) =>
            Results.File(await lists.ExportAsync(await access.CallerAsync(user), id), Csv, "subjects.csv"));
        api.MapGet("/pipelines/{id:int}/export", async (PipelineService pipelines, int id) =>
            Results.File(Encoding.UTF8.GetBytes((await pipelines.VersionsAsync(id)).Single(saved => saved.Id == id).Json), "application/json", $"pipeline-{id}.json"));
        api.MapGet("/studies/{id:int}/bids", BidsAsync);
    }

    private static async Task<IResult> ReceiveAsync(HttpContext http, LabAccess access, ImportService imports, Guid id, string name)
    {
        var drop = imports.Find(await access.CallerAsync(http.User), id);

        // The drop has limits of its own, with messages.
        http.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = null;
        await drop.ReceiveAsync(name, http.Request.Body, http.RequestAborted);
        return Results.NoContent();
    }

    private static async Task<IResult> BidsAsync(HttpContext http, LabAccess access, StudyExport export, LabFolder folder, int id)
    {
        var study = await export.DescribeAsync(await access.CallerAsync(http.User), id);

        // The archive is sent as it is made, by a writer that blocks, so it gets a thread of its own.
        http.Features.GetRequiredFeature<IHttpBodyControlFeature>().AllowSynchronousIO = true;
        return Results.Stream(
            async body =>
            {
                using var scratch = folder.CreateScratch();
                var work = Directory.CreateDirectory(scratch.PathOf("bids")).FullName;
                await Task.Factory.StartNew(() => BidsDataset.WriteZip(study, body, work, http.RequestAborted), http.RequestAborted, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            },
            "application/zip",
            $"study-{id}-bids.zip");
    }
}
