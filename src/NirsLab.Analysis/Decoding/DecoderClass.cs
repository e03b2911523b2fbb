using System.Text.Json.Serialization;

namespace NirsLab.Analysis.Decoding;

/// <summary>One of the classes that a decoder tells apart.</summary>
/// <param name="Labels">
/// The markers that are pooled in it. The list is empty for the rest before the other classes' cues.
/// </param>
public sealed record DecoderClass(string Name, IReadOnlyList<string> Labels)
{
    public static DecoderClass Rest { get; } = new("rest", []);

    [JsonIgnore]
    public bool IsRest => Labels.Count == 0;

    /// <summary>
    /// Reads a class from <c>left</c>, <c>1+2</c> or <c>rest</c>. A plus pools markers, unless the whole text is the
    /// label of a known marker.
    /// </summary>
    public static DecoderClass Parse(string text, IReadOnlyCollection<string> known)
    {
        var name = text.Trim();
        if (name == Rest.Name)
        {
            return Rest;
        }

        var labels = known.Contains(name) ? [name] : name.Split('+', StringSplitOptions.TrimEntries);
        return new DecoderClass(name, [.. labels]);
    }
}
