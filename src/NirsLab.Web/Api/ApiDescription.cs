using Microsoft.OpenApi;
using NirsLab.Acquisition;

namespace NirsLab.Web.Api;

/// <summary>Makes the OpenAPI document from the routes themselves.</summary>
internal static class ApiDescription
{
    public const string Route = "/api/v1/openapi.json";

    private const string TokenScheme = "token";

    public static void AddApiDescription(this IServiceCollection services) =>
        services.AddOpenApi(openApi =>
        {
            openApi.ShouldInclude = route =>
                route.RelativePath?.StartsWith("api/v1/", StringComparison.Ordinal) == true;
            openApi.AddDocumentTransformer(
                (document, _, _) =>
                {
                    DescribeWholeApi(document);
                    return Task.CompletedTask;
                }
            );
        });

    public static RouteHandlerBuilder Describe(this RouteHandlerBuilder route, string name, string summary) =>
        route.WithName(name).WithSummary(summary);

    public static RouteHandlerBuilder ProducesFile(this RouteHandlerBuilder route, string contentType) =>
        route.Produces<Stream>(StatusCodes.Status200OK, contentType);

    private static void DescribeWholeApi(OpenApiDocument document)
    {
        document.Info = new OpenApiInfo
        {
            Title = "NirsLab",
            Version = AcquisitionService.SoftwareVersion,
            Description = "Anything of a study that you are no member of answers 404.",
        };

        var token = new OpenApiSecurityScheme
        {
            Type = SecuritySchemeType.Http,
            Scheme = "bearer",
            Description = "A personal token, made under API tokens.",
        };
        document.Components ??= new OpenApiComponents();
        document.Components.SecuritySchemes = new Dictionary<string, IOpenApiSecurityScheme> { [TokenScheme] = token };

        var tokenReference = new OpenApiSecuritySchemeReference(TokenScheme, document);
        document.Security = [new OpenApiSecurityRequirement { [tokenReference] = [] }];
    }
}
