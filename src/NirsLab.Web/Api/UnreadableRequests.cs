using System.Text.Json;

namespace NirsLab.Web.Api;

/// <summary>Gives the reason for a request that cannot be bound to its route, which would otherwise get an empty 400.</summary>
internal static class UnreadableRequests
{
    public static async Task ExplainAsync(HttpContext http, RequestDelegate next)
    {
        try
        {
            await next(http);
        }
        catch (BadHttpRequestException error) when (!http.Response.HasStarted)
        {
            var reason = error.InnerException is JsonException json ? $"The body is not the JSON that this route takes. Look at {json.Path ?? "$"}." : error.Message;
            await Results.Problem(reason, statusCode: error.StatusCode).ExecuteAsync(http);
        }
    }
}
