using NirsLab.Protocols.Design;

namespace NirsLab.Web.Features.Protocols;

internal static class FreeName
{
    /// <summary>The name itself, or with the first number that sets it apart.</summary>
    public static string From(string wanted, IEnumerable<string> taken)
    {
        var names = taken.Select(name => name.Trim()).ToHashSet(StringComparer.OrdinalIgnoreCase);
        var free = wanted = wanted.Trim();
        for (var number = 2; names.Contains(free); number++)
        {
            var length = Math.Min(wanted.Length, Protocol.LongestName - $" {number}".Length);
            free = $"{wanted[..(char.IsHighSurrogate(wanted[length - 1]) ? length - 1 : length)]} {number}";
        }

        return free;
    }
}
