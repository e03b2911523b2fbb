namespace NirsLab.Core;

/// <summary>Checks text that a user typed.</summary>
internal static class TypedText
{
    public static string Required(string? text, string field, int limit) =>
        Optional(text, field, limit) is { Length: > 0 } trimmed
            ? trimmed
            : throw new InputException($"The {field} is empty.");

    public static string Optional(string? text, string field, int limit)
    {
        var trimmed = text?.Trim() ?? "";
        if (trimmed.Length > limit)
        {
            throw new InputException($"The {field} has {trimmed.Length} characters; the most is {limit}.");
        }

        return HasControlCharacter(trimmed)
            ? throw new InputException($"The {field} holds an invisible control character. Type it again.")
            : trimmed;
    }

    /// <summary>A NUL would cut the text short in SQLite and HDF5.</summary>
    public static bool HasControlCharacter(string text) =>
        text.Any(letter => char.IsControl(letter) && !char.IsWhiteSpace(letter));
}
