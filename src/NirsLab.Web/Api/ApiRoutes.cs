using System.Text;
using NirsLab.Web.Features.Pipelines;

namespace NirsLab.Web.Api;

internal static class ApiRoutes
{
    public const string Csv = "text/csv",
        Json = "application/json";

    public static string ExportUrl(string sessionId, string extension = ".snirf") =>
        $"/api/v1/sessions/{Uri.EscapeDataString(sessionId)}/export?format={extension[1..]}";

    public static string MediaUrl(int studyId, string hash) =>
        $"/api/v1/studies/{studyId}/media/{Uri.EscapeDataString(hash)}";

    public static string ProtocolUrl(int id) => $"/api/v1/protocols/{id}/export";

    public static void MapApi(this IEndpointRouteBuilder routes)
    {
        var api = routes
            .MapGroup("/api/v1")
            .AddEndpointFilter(ExplainRefusalsAsync)
            .ProducesProblem(StatusCodes.Status400BadRequest)
            .ProducesProblem(StatusCodes.Status401Unauthorized)
            .ProducesProblem(StatusCodes.Status404NotFound);
        api.MapGroup("").WithTags("Sessions").MapSessions();
        api.MapGroup("").WithTags("Studies").MapStudies();
        var lab = api.MapGroup("").WithTags("Lab");
        lab.MapGet("/pipelines/{id:int}/export", async (PipelineService pipelines, int id) =>
                Results.File(
                    Encoding.UTF8.GetBytes((await pipelines.VersionsAsync(id)).Single(saved => saved.Id == id).Json),
                    Json,
                    $"pipeline-{id}.json"
                )
            )
            .Describe("exportPipeline", "One version of a pipeline")
            .ProducesFile(Json);
        lab.MapGet("/audit", async (Caller caller, AuditService log) =>
                Table(await log.ExportAsync(caller), "audit.csv")
            )
            .Describe("exportAuditLog", "The entries of the audit log that you may see")
            .ProducesFile(Csv);
        api.Map("/{**unknown}", RefuseUnmatched).ExcludeFromDescription();
        routes.MapOpenApi(ApiDescription.Route);
    }

    public static IResult Table(byte[] content, string fileName) =>
        Results.File(content, $"{Csv}; charset=utf-8", fileName);

    public static async ValueTask<object?> ExplainRefusalsAsync(
        EndpointFilterInvocationContext context,
        EndpointFilterDelegate next
    )
    {
        try
        {
            return await next(context);
        }
        catch (InputException error)
        {
            return Results.Problem(
                error.Message,
                statusCode: error switch
                {
                    NotFoundException => StatusCodes.Status404NotFound,
                    RoleException => StatusCodes.Status403Forbidden,
                    _ => StatusCodes.Status400BadRequest,
                }
            );
        }
    }

    // Routing also sends a known route here when its body has another type.
    private static IResult RefuseUnmatched(HttpRequest request, string? unknown) =>
        HttpMethods.IsPost(request.Method) && unknown?.Split('/') is ["sessions", _, "markers"]
            ? Results.Problem(
                "Send the body as JSON, with the header Content-Type: application/json.",
                statusCode: StatusCodes.Status415UnsupportedMediaType
            )
            : Results.Problem(
                $"There is no such route for {request.Method}.",
                statusCode: StatusCodes.Status404NotFound
            );
}
