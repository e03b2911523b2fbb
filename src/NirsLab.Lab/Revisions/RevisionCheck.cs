namespace NirsLab.Lab.Revisions;

/// <summary>
/// Keeps a form that was filled in from an older revision from undoing a later one. It knows the parts that the form
/// overwrites, so that it can name those that have changed, and so that a change to any other part is no obstacle.
/// </summary>
/// <param name="what">What a refusal calls the thing, such as "This study".</param>
internal sealed class RevisionCheck<T>(string what, params (string Name, Func<T, object?> Read)[] parts)
    where T : Revised
{
    /// <summary>What a refusal tells the user to do.</summary>
    public string Remedy { get; init; } =
        "Nothing was saved. Note what you typed, cancel, and edit it again to start from the new version.";

    /// <summary>Refuses a stale save, and otherwise raises the revision. Call it before changing any part.</summary>
    /// <param name="seen">What the user's form was filled in from, or null if the save comes from no form.</param>
    public void Revise(CatalogContext catalog, Caller caller, T stored, T? seen)
    {
        if (seen is not null && seen.Revision != stored.Revision)
        {
            RequireSameParts(stored, seen);
        }

        catalog.RaiseRevision(caller, stored);
    }

    private void RequireSameParts(T stored, T seen)
    {
        var changed = parts.Where(part => !Equals(part.Read(stored), part.Read(seen)));
        var names = changed.Select(part => part.Name).ToList();
        if (names.Count > 0)
        {
            throw new StaleException(what, stored.RevisedBy, names, Remedy);
        }
    }
}
