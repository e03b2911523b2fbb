using System.Text.Json;
using System.Text.RegularExpressions;

namespace NirsLab.Web.Api;

/// <summary>
/// Gives the reason for a request that cannot be bound to its route, which would otherwise get an empty 400.
/// </summary>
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
            await Results.Problem(ReasonFor(error), statusCode: error.StatusCode).ExecuteAsync(http);
        }
    }

    private static string ReasonFor(BadHttpRequestException error)
    {
        if (error.InnerException is JsonException json)
        {
            return $"The body is not the JSON that this route takes. Look at {json.Path ?? "$"}.";
        }

        // The framework's message names .NET types, which mean nothing to the author of a script.
        var unbound = UnboundParameter().Match(error.Message);
        if (!unbound.Success)
        {
            return OtherReasonFor(error);
        }

        var name = unbound.Groups["name"].Value.ToLowerInvariant();
        var isDate = unbound.Groups["type"].Value.Contains(nameof(DateOnly), StringComparison.Ordinal);
        var expected = isDate ? "a date such as 2027-01-31" : "an id, which is a whole number";
        return $"'{name}' takes {expected}, not {unbound.Groups["value"]}.";
    }

    private static string OtherReasonFor(BadHttpRequestException error) =>
        error.StatusCode switch
        {
            StatusCodes.Status413PayloadTooLarge => "The body is too large.",
            StatusCodes.Status415UnsupportedMediaType =>
                "Send the body as JSON in UTF-8, with the header Content-Type: application/json.",
            _ => $"The request lacks its body or a parameter. {ApiDescription.Route} says what it needs.",
        };

    [GeneratedRegex("""^Failed to bind parameter "(?<type>\S*(int|DateOnly)\S*) (?<name>\w+)" from (?<value>".*")""")]
    private static partial Regex UnboundParameter();
}
