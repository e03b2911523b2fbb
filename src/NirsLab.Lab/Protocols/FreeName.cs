using NirsLab.Protocols.Design;

namespace NirsLab.Lab.Protocols;

/// <summary>Finds a name that is not taken yet, for a protocol or a part of one.</summary>
public static class FreeName
{
    /// <summary>Returns the wanted name itself, or that name with the first number that sets it apart.</summary>
    public static string From(string wanted, IEnumerable<string> taken)
    {
        var takenNames = taken.Select(name => name.Trim()).ToHashSet(StringComparer.OrdinalIgnoreCase);
        var stem = wanted.Trim();
        var candidate = stem;
        for (var number = 2; takenNames.Contains(candidate); number++)
        {
            var suffix = $" {number}";
            candidate = Shorten(stem, Protocol.MaxNameLength - suffix.Length) + suffix;
        }

        return candidate;
    }

    private static string Shorten(string text, int maxLength)
    {
        if (text.Length <= maxLength)
        {
            return text;
        }

        // The cut must not fall between the two halves of one character.
        var length = char.IsHighSurrogate(text[maxLength - 1]) ? maxLength - 1 : maxLength;
        return text[..length];
    }
}
