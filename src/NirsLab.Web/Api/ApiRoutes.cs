using System.Security.Claims;
using NirsLab.Web.Features.Pipelines;
using NirsLab.Web.Features.Protocols;
using NirsLab.Web.Features.Reports;
using NirsLab.Web.Features.Review;
using NirsLab.Web.Features.Sessions;

namespace NirsLab.Web.Api;

internal static class ApiRoutes
{
    public static string ExportUrl(string sessionId, string extension = ".snirf") => $"/api/v1/sessions/{Uri.EscapeDataString(sessionId)}/export?format={extension[1..]}";

    public static string MediaUrl(int studyId, string hash) => $"/api/v1/studies/{studyId}/media/{Uri.EscapeDataString(hash)}";

    public static string ProtocolUrl(int id) => $"/api/v1/protocols/{id}/export";

    public static void MapApi(this IEndpointRouteBuilder routes)
    {
        var api = routes.MapGroup("/api/v1").AddEndpointFilter(ExplainRefusalsAsync);
        api.MapGet("/sessions", async (ClaimsPrincipal user, LabAccess access, SessionService sessions, [AsParameters] SessionFilter filter) =>
            (await sessions.ListAsync(await access.CallerAsync(user), filter)).Select(SessionSummary.Of));
        api.MapGet("/sessions/{id}", async (ClaimsPrincipal user, LabAccess access, SessionService sessions, string id) =>
            SessionSummary.Of(await sessions.GetAsync(await access.CallerAsync(user), id)));
        api.MapGet("/sessions/{id}/export", ExportAsync);
        api.MapGet("/sessions/{id}/report", async (ClaimsPrincipal user, LabAccess access, ReviewService reviews, PipelineService pipelines, string id, int? pipeline, CancellationToken cancellation) =>
        {
            var html = await Report.OfAsync(await reviews.OpenAsync(await access.CallerAsync(user), id), await pipelines.ForReviewAsync(pipeline), cancellation);
            return Results.File(System.Text.Encoding.UTF8.GetBytes(html), "text/html; charset=utf-8", $"{id}_report.html");
        });
        api.MapGet("/studies/{studyId:int}/media/{hash}", MediaAsync);
        api.MapGet("/protocols/{id:int}/export", async (ClaimsPrincipal user, LabAccess access, ProtocolExchange exchange, int id) =>
        {
            var (fileName, content) = await exchange.ExportAsync(await access.CallerAsync(user), id);
            return Results.File(content, "application/json", fileName);
        });
        api.MapExchange();
        api.Map("/{**unknown}", () => Results.Problem("There is no such route.", statusCode: StatusCodes.Status404NotFound));
    }

    public static async ValueTask<object?> ExplainRefusalsAsync(EndpointFilterInvocationContext context, EndpointFilterDelegate next)
    {
        try
        {
            return await next(context);
        }
        catch (InputException error)
        {
            return Results.Problem(error.Message, statusCode: error is NotFoundException ? StatusCodes.Status404NotFound : StatusCodes.Status400BadRequest);
        }
    }

    private static async Task<IResult> MediaAsync(HttpContext http, LabAccess access, MediaStore media, int studyId, string hash)
    {
        var (path, contentType) = await media.LocateAsync(await access.CallerAsync(http.User), studyId, hash);
        http.Response.Headers.XContentTypeOptions = "nosniff";
        http.Response.Headers.CacheControl = "private, no-cache";
        return Results.File(path, contentType, enableRangeProcessing: true);
    }

    private static async Task<IResult> ExportAsync(HttpContext http, LabAccess access, SessionService sessions, LabFolder folder, string id, string format = "snirf")
    {
        if (format.Length > 10 || !format.All(char.IsAsciiLetterOrDigit))
        {
            throw new InputException("The format must be a file extension, such as snirf.");
        }

        var scratch = folder.CreateScratch();
        http.Response.RegisterForDispose(scratch);
        var path = await sessions.ExportAsync(await access.CallerAsync(http.User), id, scratch, format);
        return Results.File(path, "application/octet-stream", Path.GetFileName(path));
    }
}
