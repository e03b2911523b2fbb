using NirsLab.Lab.Logging;

namespace NirsLab.Web.Api;

/// <summary>Answers a route's failure with its reason, and with a status that says whose fault it was.</summary>
internal sealed class FailureFilter(FaultLog faults) : IEndpointFilter
{
    public async ValueTask<object?> InvokeAsync(EndpointFilterInvocationContext context, EndpointFilterDelegate next)
    {
        try
        {
            return await next(context);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            // The route's pattern is logged, and not its address, which may hold a file's name.
            var pattern = (context.HttpContext.GetEndpoint() as RouteEndpoint)?.RoutePattern.RawText;
            var message = faults.Report($"The route {pattern}", error);
            return Results.Problem(message, statusCode: StatusOf(error));
        }
    }

    private static int StatusOf(Exception error) =>
        FaultLog.KindOf(error) switch
        {
            FaultKind.Input when error is NotFoundException => StatusCodes.Status404NotFound,
            FaultKind.Input when error is RoleException => StatusCodes.Status403Forbidden,
            FaultKind.Input => StatusCodes.Status400BadRequest,
            FaultKind.Disk => StatusCodes.Status507InsufficientStorage,
            _ => StatusCodes.Status500InternalServerError,
        };
}
