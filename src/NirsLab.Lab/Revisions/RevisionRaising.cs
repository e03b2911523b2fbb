namespace NirsLab.Lab.Revisions;

/// <summary>Raises the revision of something that a user is changing.</summary>
internal static class RevisionRaising
{
    /// <param name="stored">The row, which must have been read inside the catalog's open transaction.</param>
    public static void RaiseRevision(this CatalogContext catalog, Caller caller, Revised stored)
    {
        // SQLite lets one such transaction run at a time, so nobody can come between the check and the save.
        if (catalog.Database.CurrentTransaction is null)
        {
            throw new InvalidOperationException("A revision can only be raised inside a transaction.");
        }

        stored.Revision++;
        stored.RevisedBy = caller.Name;
    }
}
