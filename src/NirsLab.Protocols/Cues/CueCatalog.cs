using System.Reflection;

namespace NirsLab.Protocols.Cues;

/// <summary>Lists the kinds of cue that are registered on <see cref="CueDesign"/>.</summary>
public static class CueCatalog
{
    public static IReadOnlyList<CueKind> All { get; } =
    [.. typeof(CueDesign).GetCustomAttributes<CueKindAttribute>().Select(attribute => attribute.Kind)];

    public static CueKind For(Type cueType)
    {
        var found = All.FirstOrDefault(kind => kind.CueType == cueType);
        if (found is null)
        {
            throw new InvalidOperationException($"No kind of cue is registered for {cueType.Name}.");
        }

        return found;
    }
}
