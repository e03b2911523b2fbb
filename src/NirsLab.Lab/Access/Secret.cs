using System.Security.Cryptography;
using System.Text;

namespace NirsLab.Lab.Access;

/// <summary>Makes and checks the random keys of sign-in links, API tokens and paired screens.</summary>
public static class Secret
{
    private const int HexDigits = 40;

    public static string Create() => RandomNumberGenerator.GetHexString(HexDigits, lowercase: true);

    /// <summary>
    /// Returns what is stored in place of a secret, so that a copy of the catalog gives nobody access.
    /// </summary>
    public static string Hash(string secret) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(secret)));

    /// <summary>
    /// Compares in constant time, so that the time taken does not tell how much of a guess was right.
    /// </summary>
    public static bool Matches(string? secret, string? offered)
    {
        if (secret is null || offered is null)
        {
            return false;
        }

        return CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(secret), Encoding.UTF8.GetBytes(offered));
    }
}
