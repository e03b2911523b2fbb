using Microsoft.AspNetCore.Http.Features;
using NirsLab.Lab.Imports;
using NirsLab.Lab.Protocols;
using NirsLab.Lab.Studies;
using NirsLab.Lab.Subjects;

namespace NirsLab.Web.Api;

/// <summary>The API's routes for what a study owns besides its sessions, and for the import page's uploads.</summary>
internal static class StudyRoutes
{
    private const string Zip = "application/zip";

    public static void MapStudies(this RouteGroupBuilder api)
    {
        api.MapGet("/studies/{id:int}/subjects", ExportSubjectsAsync)
            .Describe("exportSubjects", "The subject list")
            .ProducesFile(ApiRoutes.Csv);
        api.MapGet("/studies/{id:int}/bids", ExportBidsAsync)
            .Describe("exportBids", "The study as a zipped BIDS dataset")
            .ProducesFile(Zip);
        api.MapGet("/studies/{id:int}/media/{hash}", GetMediaAsync)
            .Describe("getMedia", "An image or sound of the study's protocols")
            .ProducesFile(ApiRoutes.Binary);
        api.MapGet("/protocols/{id:int}/export", ExportProtocolAsync)
            .Describe("exportProtocol", "One version of a protocol, with its media")
            .ProducesFile(ApiRoutes.Json);
        api.MapPut("/imports/{id:guid}", ReceiveUploadAsync).ExcludeFromDescription();
    }

    private static async Task<IResult> ExportSubjectsAsync(ApiCaller caller, SubjectLists lists, int id) =>
        ApiRoutes.Table(await lists.ExportAsync(caller, id), "subjects.csv");

    private static async Task<IResult> ExportBidsAsync(HttpContext http, ApiCaller caller, StudyExport export, int id)
    {
        var writeZip = await export.BeginAsync(caller, id, http.RequestAborted);

        // The archive is sent as it is made, by a writer that blocks.
        http.Features.GetRequiredFeature<IHttpBodyControlFeature>().AllowSynchronousIO = true;
        return Results.Stream(writeZip, Zip, $"study-{id}-bids.zip");
    }

    private static async Task<IResult> GetMediaAsync(
        HttpContext http,
        ApiCaller caller,
        MediaStore media,
        int id,
        string hash
    )
    {
        var file = await media.LocateAsync(caller, id, hash);
        http.Response.Headers.CacheControl = "private, no-cache";
        return Results.File(file.Path, file.ContentType, enableRangeProcessing: true);
    }

    private static async Task<IResult> ExportProtocolAsync(ApiCaller caller, ProtocolExchange exchange, int id)
    {
        var (fileName, content) = await exchange.ExportAsync(caller, id);
        return Results.File(content, ApiRoutes.Json, fileName);
    }

    private static async Task<IResult> ReceiveUploadAsync(
        HttpContext http,
        ApiCaller caller,
        ImportService imports,
        Guid id,
        string name
    )
    {
        var drop = imports.Find(caller, id);

        // The web server's limit is lifted, since DroppedFiles has size limits with messages that explain them.
        http.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = null;
        await drop.ReceiveAsync(name, http.Request.Body, http.RequestAborted);
        return Results.NoContent();
    }
}
