using System.Text;
using NirsLab.Lab.Audit;
using NirsLab.Lab.Pipelines;

namespace NirsLab.Web.Api;

/// <summary>Maps the REST API, and gives pages the addresses of its downloads.</summary>
internal static class ApiRoutes
{
    public const string Csv = "text/csv";
    public const string Json = "application/json";
    public const string Binary = "application/octet-stream";

    public static string ExportUrl(string sessionId, string extension = ".snirf") =>
        $"/api/v1/sessions/{Uri.EscapeDataString(sessionId)}/export?format={extension.TrimStart('.')}";

    public static string MediaUrl(int studyId, string hash) =>
        $"/api/v1/studies/{studyId}/media/{Uri.EscapeDataString(hash)}";

    public static string ProtocolUrl(int id) => $"/api/v1/protocols/{id}/export";

    public static void MapApi(this IEndpointRouteBuilder routes)
    {
        var api = routes
            .MapGroup("/api/v1")
            .AddEndpointFilter<FailureFilter>()
            .ProducesProblem(StatusCodes.Status400BadRequest)
            .ProducesProblem(StatusCodes.Status401Unauthorized)
            .ProducesProblem(StatusCodes.Status404NotFound);
        api.MapGroup("").WithTags("Sessions").MapSessions();
        api.MapGroup("").WithTags("Studies").MapStudies();

        var lab = api.MapGroup("").WithTags("Lab");
        lab.MapGet("/pipelines/{id:int}/export", ExportPipelineAsync)
            .Describe("exportPipeline", "One version of a pipeline")
            .ProducesFile(Json);
        lab.MapGet("/audit", ExportAuditLogAsync)
            .Describe("exportAuditLog", "The entries of the audit log that you may see")
            .ProducesFile(Csv);

        api.Map("/{**unknown}", RefuseUnmatched).ExcludeFromDescription();
        routes.MapOpenApi(ApiDescription.Route);
    }

    /// <summary>Answers with a CSV file to download.</summary>
    public static IResult Table(byte[] content, string fileName) =>
        Results.File(content, $"{Csv}; charset=utf-8", fileName);

    private static async Task<IResult> ExportPipelineAsync(PipelineService pipelines, int id)
    {
        var pipeline = await pipelines.GetAsync(id);
        return Results.File(Encoding.UTF8.GetBytes(pipeline.Json), Json, $"pipeline-{id}.json");
    }

    private static async Task<IResult> ExportAuditLogAsync(ApiCaller caller, AuditService audit) =>
        Table(await audit.ExportAsync(caller), "audit.csv");

    private static IResult RefuseUnmatched(HttpRequest request, string? unknown)
    {
        // Routing also sends a known route here when its body is not JSON.
        var isMarkerRoute = unknown?.Split('/') is ["sessions", _, "markers"];
        if (HttpMethods.IsPost(request.Method) && isMarkerRoute)
        {
            return Results.Problem(
                "Send the body as JSON, with the header Content-Type: application/json.",
                statusCode: StatusCodes.Status415UnsupportedMediaType
            );
        }

        return Results.Problem(
            $"There is no such route for {request.Method}.",
            statusCode: StatusCodes.Status404NotFound
        );
    }
}
