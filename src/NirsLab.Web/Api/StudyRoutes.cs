using Microsoft.AspNetCore.Http.Features;
using NirsLab.Formats.Bids;
using NirsLab.Web.Cli;
using NirsLab.Web.Features.Imports;
using NirsLab.Web.Features.Protocols;
using NirsLab.Web.Features.Studies;
using NirsLab.Web.Features.Subjects;

namespace NirsLab.Web.Api;

internal static class StudyRoutes
{
    private const string Zip = "application/zip";

    public static void MapStudies(this RouteGroupBuilder api)
    {
        api.MapGet("/studies/{id:int}/subjects", async (Caller caller, SubjectLists lists, int id) =>
                ApiRoutes.Table(await lists.ExportAsync(caller, id), "subjects.csv")
            )
            .Describe("exportSubjects", "The subject list")
            .ProducesFile(ApiRoutes.Csv);
        api.MapGet("/studies/{id:int}/bids", BidsAsync)
            .Describe("exportBids", "The study as a zipped BIDS dataset")
            .ProducesFile(Zip);
        api.MapGet("/studies/{id:int}/media/{hash}", MediaAsync)
            .Describe("getMedia", "An image or sound of the study's protocols")
            .ProducesFile("application/octet-stream");
        api.MapGet("/protocols/{id:int}/export", ProtocolAsync)
            .Describe("exportProtocol", "One version of a protocol, with its media")
            .ProducesFile(ApiRoutes.Json);
        api.MapPut("/imports/{id:guid}", ReceiveAsync).ExcludeFromDescription();
    }

    private static async Task<IResult> MediaAsync(
        HttpContext http,
        Caller caller,
        MediaStore media,
        int id,
        string hash
    )
    {
        var (path, contentType) = await media.LocateAsync(caller, id, hash);
        http.Response.Headers.CacheControl = "private, no-cache";
        return Results.File(path, contentType, enableRangeProcessing: true);
    }

    private static async Task<IResult> ProtocolAsync(Caller caller, ProtocolExchange exchange, int id)
    {
        var (fileName, content) = await exchange.ExportAsync(caller, id);
        return Results.File(content, ApiRoutes.Json, fileName);
    }

    private static async Task<IResult> ReceiveAsync(
        HttpContext http,
        Caller caller,
        ImportService imports,
        Guid id,
        string name
    )
    {
        var drop = imports.Find(caller, id);

        // The drop has limits of its own, with messages.
        http.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = null;
        await drop.ReceiveAsync(name, http.Request.Body, http.RequestAborted);
        return Results.NoContent();
    }

    private static async Task<IResult> BidsAsync(
        HttpContext http,
        Caller caller,
        StudyExport export,
        LabFolder folder,
        int id
    )
    {
        var study = await export.DescribeAsync(caller, id);
        await folder.AuditAsync(
            caller,
            AuditAction.Exported,
            id,
            $"BIDS dataset of {string.Join(", ", study.Subjects.Select(subject => subject.Code))}"
        );

        // The archive is sent as it is made, by a writer that blocks, so it gets a thread of its own.
        http.Features.GetRequiredFeature<IHttpBodyControlFeature>().AllowSynchronousIO = true;
        return Results.Stream(
            async body =>
            {
                using var scratch = folder.CreateScratch();
                var work = Directory.CreateDirectory(scratch.PathOf("bids")).FullName;
                await Task.Factory.StartNew(
                    () => BidsDataset.WriteZip(study, body, work, http.RequestAborted),
                    http.RequestAborted,
                    TaskCreationOptions.LongRunning,
                    TaskScheduler.Default
                );
            },
            Zip,
            $"study-{id}-bids.zip"
        );
    }
}
