using System.Security.Cryptography;
using System.Text;

namespace NirsLab.Web.Access;

internal static class Secret
{
    public static string Create() => RandomNumberGenerator.GetHexString(40, lowercase: true);

    public static string Hash(string secret) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(secret)));

    public static string? BearerOf(HttpRequest request) =>
        request.Headers.Authorization.ToString().Split(' ', 2, StringSplitOptions.TrimEntries)
            is [var scheme, var token]
        && scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase)
            ? token
            : null;

    public static bool Matches(string? secret, string? offered) =>
        secret is not null
        && offered is not null
        && CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(secret), Encoding.UTF8.GetBytes(offered));
}
