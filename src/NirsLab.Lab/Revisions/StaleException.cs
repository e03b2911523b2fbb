namespace NirsLab.Lab.Revisions;

/// <summary>Refuses a save, a verdict or a start, because what its user saw has been changed since.</summary>
/// <param name="what">What was changed, such as "This study".</param>
/// <param name="who">Who made the latest change, or an empty text if that is not known.</param>
/// <param name="changedParts">The names of the parts that differ from what the user saw.</param>
public sealed class StaleException(string what, string who, IReadOnlyList<string> changedParts, string remedy)
    : InputException(Describe(what, who, changedParts, remedy))
{
    private static string Describe(string what, string who, IReadOnlyList<string> changedParts, string remedy)
    {
        var byWhom = who.Length == 0 ? "" : $" by {who}";
        var parts = changedParts.Count == 0 ? "" : $": {string.Join(", ", changedParts)}";
        return $"{what} was changed{byWhom} after you opened it{parts}. {remedy}";
    }
}
