namespace NirsLab.Protocols.Files;

/// <summary>
/// Refers to an uploaded image or sound by its content, so a protocol that has been used can never come to show
/// another.
/// </summary>
/// <param name="Hash">SHA-256, in lower-case hexadecimal.</param>
/// <param name="Name">The file's name when it was uploaded, for people.</param>
public sealed record MediaRef(string Hash, string Name)
{
    internal static bool IsHash(string? text) => text?.Length == 64 && text.All(char.IsAsciiHexDigitLower);
}
