using System.Text.Json;
using System.Text.RegularExpressions;

namespace NirsLab.Web.Api;

/// <summary>Gives the reason for a request that cannot be bound to its route, which would otherwise get an empty 400.</summary>
internal static partial class UnreadableRequests
{
    public static async Task ExplainAsync(HttpContext http, RequestDelegate next)
    {
        try
        {
            await next(http);
        }
        catch (BadHttpRequestException error) when (!http.Response.HasStarted)
        {
            var reason = error.InnerException is JsonException json
                ? $"The body is not the JSON that this route takes. Look at {json.Path ?? "$"}."
                : WithoutTypeNames(error.Message);
            await Results.Problem(reason, statusCode: error.StatusCode).ExecuteAsync(http);
        }
    }

    private static string WithoutTypeNames(string message) =>
        Unbound().Match(message) is { Success: true, Groups: var parts }
            ? $"'{parts["name"].Value.ToLowerInvariant()}' takes {(parts["type"].Value.Contains(nameof(DateOnly), StringComparison.Ordinal) ? "a date such as 2027-01-31" : "an id, which is a whole number")}, not {parts["value"]}."
            : message;

    [GeneratedRegex("""^Failed to bind parameter "(?<type>\S*(int|DateOnly)\S*) (?<name>\w+)" from (?<value>".*")""")]
    private static partial Regex Unbound();
}
