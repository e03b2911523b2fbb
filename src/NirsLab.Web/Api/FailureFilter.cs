using System.Text.RegularExpressions;
using NirsLab.Lab.Audit;
using NirsLab.Lab.Logging;

namespace NirsLab.Web.Api;

/// <summary>
/// Answers a route's failure with its reason, and with a status that says whose fault it was. A refusal also goes in
/// the audit log.
/// </summary>
internal sealed partial class FailureFilter(FaultLog faults, LabAccess access, RefusalLog refusals) : IEndpointFilter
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
            if (FaultLog.KindOf(error) == FaultKind.Input)
            {
                await NoteRefusalAsync(context.HttpContext, $"{pattern}", StatusOf(error));
            }

            return Results.Problem(message, statusCode: StatusOf(error));
        }
    }

    private async Task NoteRefusalAsync(HttpContext http, string pattern, int status)
    {
        var id = $"{http.GetRouteValue("id")}";
        var route = StoredId().IsMatch(id) ? IdParameter().Replace(pattern, id) : pattern;
        var what = $"{http.Request.Method} {route}, with status {status}";
        if (await access.FindAsync(http.User) is { } caller)
        {
            await refusals.NoteAsync(caller, what);
        }
        else
        {
            await refusals.NoteStrangerAsync(what, http.Connection.RemoteIpAddress);
        }
    }

    // Anything else in an id's place is the caller's own text, which the audit log must not keep.
    [GeneratedRegex(@"\A[0-9a-f-]{1,36}\z")]
    private static partial Regex StoredId();

    [GeneratedRegex(@"\{id(:\w+)?\}")]
    private static partial Regex IdParameter();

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
