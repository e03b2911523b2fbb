namespace NirsLab.Protocols.Files;

/// <summary>
/// Refers to an uploaded image or sound by a hash of its content, so that what a used protocol shows can never change.
/// </summary>
/// <param name="Hash">SHA-256, in lower-case hexadecimal.</param>
/// <param name="Name">The file's name when it was uploaded, for people.</param>
public sealed record MediaRef(string Hash, string Name)
{
    internal static bool IsHash(string? text) =>
        text?.Length == 2 * System.Security.Cryptography.SHA256.HashSizeInBytes && text.All(char.IsAsciiHexDigitLower);
}
