namespace NirsLab.Web.Access;

/// <summary>Reads the token that a script or a paired screen sends in its Authorization header.</summary>
internal static class BearerToken
{
    /// <summary>Returns the request's token, or null if it has none.</summary>
    public static string? Of(HttpRequest request)
    {
        var parts = request.Headers.Authorization.ToString().Split(' ', 2, StringSplitOptions.TrimEntries);
        if (parts is [var scheme, var token] && scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase))
        {
            return token;
        }

        return null;
    }
}
