namespace NirsLab.Core;

/// <summary>Checks text that a user typed.</summary>
public static class TypedText
{
    public static string Required(string? text, string field, int limit)
    {
        if (Optional(text, field, limit) is not { Length: > 0 } trimmed)
        {
            throw new InputException($"The {field} is empty.");
        }

        return trimmed;
    }

    public static string Optional(string? text, string field, int limit)
    {
        var trimmed = text?.Trim() ?? "";
        if (trimmed.Length > limit)
        {
            throw new InputException($"The {field} has {trimmed.Length} characters; the most is {limit}.");
        }

        if (HasControlCharacter(trimmed))
        {
            throw new InputException($"The {field} holds an invisible control character. Type it again.");
        }

        return trimmed;
    }

    /// <summary>
    /// Returns whether text holds an invisible character, such as a NUL, which would cut it short in SQLite and HDF5.
    /// </summary>
    public static bool HasControlCharacter(string text) =>
        text.Any(letter => char.IsControl(letter) && !char.IsWhiteSpace(letter));
}
