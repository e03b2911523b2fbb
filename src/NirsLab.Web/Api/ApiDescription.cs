using Microsoft.OpenApi;
using NirsLab.Acquisition;

namespace NirsLab.Web.Api;

/// <summary>The OpenAPI document, made from the routes themselves.</summary>
internal static class ApiDescription
{
    public const string Route = "/api/v1/openapi.json";
    private const string Token = "token";

    public static void AddApiDescription(this IServiceCollection services) =>
        services.AddOpenApi(openApi =>
        {
            openApi.ShouldInclude = route =>
                route.RelativePath?.StartsWith("api/v1/", StringComparison.Ordinal) == true;
            openApi.AddDocumentTransformer(
                (document, _, _) =>
                {
                    document.Info = new()
                    {
                        Title = "NirsLab",
                        Version = AcquisitionService.SoftwareVersion,
                        Description = "Anything of a study that you are no member of answers 404.",
                    };
                    document.Components ??= new();
                    document.Components.SecuritySchemes = new Dictionary<string, IOpenApiSecurityScheme>
                    {
                        [Token] = new OpenApiSecurityScheme
                        {
                            Type = SecuritySchemeType.Http,
                            Scheme = "bearer",
                            Description = "A personal token, made under API tokens.",
                        },
                    };
                    document.Security = [new() { [new OpenApiSecuritySchemeReference(Token, document)] = [] }];
                    return Task.CompletedTask;
                }
            );
        });

    public static RouteHandlerBuilder Describe(this RouteHandlerBuilder route, string name, string summary) =>
        route.WithName(name).WithSummary(summary);

    public static RouteHandlerBuilder ProducesFile(this RouteHandlerBuilder route, string contentType) =>
        route.Produces<Stream>(StatusCodes.Status200OK, contentType);
}
