using Microsoft.EntityFrameworkCore;
using NirsLab.Analysis.Sessions;
using NirsLab.Formats.Tables;
using NirsLab.Lab.Audit;
using NirsLab.Lab.Revisions;
using NirsLab.Storage.Sessions;

namespace NirsLab.Lab.Sessions;

/// <summary>Exports a session's events as a CSV table, and adds events to a session from such a table.</summary>
public sealed class EventTables(LabFolder folder, SessionService sessions, SessionStore store, TimeProvider time)
{
    // Tables round their onsets, so two events with one label that are about this close are the same event.
    private const double SameOnsetSeconds = 0.001;

    public async Task<byte[]> ExportAsync(Caller caller, string id)
    {
        var session = await sessions.GetAsync(caller, id);
        using var reader = store.Open(session);
        using var content = new MemoryStream();
        EventRow.WriteTable(reader.Events(), reader.FirstSeconds(), content);
        await folder.AuditAsync(
            caller,
            AuditAction.Exported,
            session.StudyId,
            $"Events of {SessionWording.Name(session)}"
        );
        return content.ToArray();
    }

    /// <summary>
    /// Adds the table's events that the session does not have yet, and returns what to tell the user.
    /// </summary>
    public async Task<IReadOnlyList<string>> ImportAsync(Caller caller, string id, byte[] content)
    {
        caller.RequireOperator();
        var session = await sessions.GetAsync(caller, id);
        var (markers, notices) = EventTable.Read(content);
        RequireWithin(session, markers);

        // The transaction comes first, so that two imports of one table cannot both find its events new.
        await using var catalog = folder.OpenCatalog();
        await using var transaction = await catalog.Database.BeginTransactionAsync();
        var newMarkers = NewMarkersOf(session, markers);
        catalog.AddedMarkers.AddRange(newMarkers.Select(marker => AsRow(caller, session, marker)));
        await ReviseIfChangedAsync(catalog, caller, id);
        var added = Wording.Count(newMarkers.Count, "event");
        catalog.Audit(
            caller,
            AuditAction.Changed,
            session.StudyId,
            $"{SessionWording.Name(session)}: {added} imported"
        );
        await catalog.SaveChangesAsync();
        await transaction.CommitAsync();

        var knownCount = markers.Count - newMarkers.Count;
        var summary = knownCount > 0 ? $"Added {added}. {knownCount} were there already." : $"Added {added}.";
        return [summary, .. notices];
    }

    /// <param name="seen">The session as the user saw it.</param>
    public async Task RemoveImportedAsync(Caller caller, string id, Session? seen = null)
    {
        caller.RequireOperator();
        var session = await sessions.GetAsync(caller, id);
        await using var catalog = folder.OpenCatalog();
        await using var transaction = await catalog.Database.BeginTransactionAsync();
        var stored = await catalog.Sessions.SingleAsync(row => row.Id == id);
        if (seen is not null && seen.Revision != stored.Revision)
        {
            throw new StaleException(
                "This session",
                stored.RevisedBy,
                [],
                "Nothing was removed. Look at its events as they are now, and try again."
            );
        }

        var imported = await catalog.AddedMarkers.Where(marker => marker.SessionId == session.Id).ToListAsync();
        catalog.AddedMarkers.RemoveRange(imported);
        await ReviseIfChangedAsync(catalog, caller, id);
        catalog.Audit(
            caller,
            AuditAction.Deleted,
            session.StudyId,
            $"Imported events of {SessionWording.Name(session)}"
        );
        await catalog.SaveChangesAsync();
        await transaction.CommitAsync();
    }

    private static void RequireWithin(Session session, IEnumerable<Marker> markers)
    {
        foreach (var marker in markers)
        {
            var endSeconds = marker.OnsetSeconds + marker.DurationSeconds;
            if (marker.OnsetSeconds > session.Seconds || endSeconds < -session.Seconds)
            {
                throw new InputException(
                    $"The event \"{marker.Label}\" at {marker.OnsetSeconds} s lies outside this session's "
                        + $"{session.Seconds:0.#} s. Onsets are seconds from the first sample."
                );
            }
        }
    }

    private static async Task ReviseIfChangedAsync(CatalogContext catalog, Caller caller, string id)
    {
        if (catalog.ChangeTracker.HasChanges())
        {
            var session = await catalog.Sessions.SingleAsync(row => row.Id == id);
            catalog.RaiseRevision(caller, session);
            session.RevokeApproval();
        }
    }

    private static double OnsetMilliseconds(Marker marker) => Math.Round(marker.OnsetSeconds / SameOnsetSeconds);

    /// <summary>
    /// Moves a table's markers onto the session's clock, and leaves out those that the session has already.
    /// </summary>
    private List<Marker> NewMarkersOf(Session session, IEnumerable<Marker> fromTable)
    {
        using var reader = store.Open(session);
        var known = TrialSelection
            .AllMarkers(reader.Events())
            .Select(marker => (marker.Label, OnsetMilliseconds(marker)))
            .ToHashSet();
        var firstSeconds = reader.FirstSeconds();
        var onSessionClock = fromTable.Select(marker =>
            marker with
            {
                OnsetSeconds = marker.OnsetSeconds + firstSeconds,
            }
        );
        return [.. onSessionClock.Distinct().Where(marker => !IsKnown(marker))];

        bool IsKnown(Marker marker)
        {
            var onset = OnsetMilliseconds(marker);
            double[] nearbyOnsets = [onset - 1, onset, onset + 1];
            return nearbyOnsets.Any(nearby => known.Contains((marker.Label, nearby)));
        }
    }

    private AddedMarker AsRow(Caller caller, Session session, Marker marker) =>
        new()
        {
            SessionId = session.Id,
            OnsetSeconds = marker.OnsetSeconds,
            DurationSeconds = marker.DurationSeconds,
            Label = marker.Label,
            Value = marker.Value,
            Author = caller.Name,
            AddedUtc = time.GetUtcNow().UtcDateTime,
        };
}
