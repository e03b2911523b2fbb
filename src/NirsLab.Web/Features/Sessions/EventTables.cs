using Microsoft.EntityFrameworkCore;
using NirsLab.Formats.Tables;
using NirsLab.Storage.Sessions;
using NirsLab.Web.Cli;
using NirsLab.Web.Shell;

namespace NirsLab.Web.Features.Sessions;

/// <summary>A session's events as a CSV table, in and out.</summary>
internal sealed class EventTables(LabFolder folder, SessionService sessions, SessionStore store, TimeProvider time)
{
    private const double SameSeconds = 0.001;

    public async Task<byte[]> ExportAsync(Caller caller, string id)
    {
        var session = await sessions.GetAsync(caller, id);
        using var reader = store.Open(session);
        using var content = new MemoryStream();
        SessionExport.WriteEvents(reader.Events(), reader.FirstSeconds(), content);
        await folder.AuditAsync(
            caller,
            AuditAction.Exported,
            session.StudyId,
            $"Events of {SessionWording.Name(session)}"
        );
        return content.ToArray();
    }

    /// <summary>Lays the table's events over the session, apart from those that it has already.</summary>
    public async Task<IReadOnlyList<string>> ImportAsync(Caller caller, string id, byte[] content)
    {
        caller.RequireOperator();
        var session = await sessions.GetAsync(caller, id);
        var (markers, notices) = EventTable.Read(content);
        if (
            markers.FirstOrDefault(marker =>
                marker.OnsetSeconds > session.Seconds || marker.OnsetSeconds + marker.DurationSeconds < -session.Seconds
            ) is
            { } outside
        )
        {
            throw new InputException(
                $"The event \"{outside.Label}\" at {outside.OnsetSeconds} s lies outside this session's {session.Seconds:0.#} s. Onsets are seconds from the first sample."
            );
        }

        using var reader = store.Open(session);
        var known = reader
            .Events()
            .Select(entry => entry.AsMarker())
            .OfType<Marker>()
            .ToLookup(marker => (marker.Label, Math.Round(marker.OnsetSeconds / SameSeconds)));
        var first = reader.FirstSeconds();
        var added = markers
            .Select(marker => marker with { OnsetSeconds = marker.OnsetSeconds + first })
            .Distinct()
            .Where(marker =>
                !Enumerable
                    .Range(-1, 3)
                    .Any(step => known.Contains((marker.Label, Math.Round(marker.OnsetSeconds / SameSeconds) + step)))
            )
            .ToList();
        await using var catalog = folder.OpenCatalog();
        catalog.AddedMarkers.AddRange(
            added.Select(marker => new AddedMarker
            {
                SessionId = session.Id,
                OnsetSeconds = marker.OnsetSeconds,
                DurationSeconds = marker.DurationSeconds,
                Label = marker.Label,
                Value = marker.Value,
                Author = caller.Name,
                AddedUtc = time.GetUtcNow().UtcDateTime,
            })
        );
        await LapseApprovalIfChangedAsync(catalog, id);
        catalog.Audit(
            caller,
            AuditAction.Changed,
            session.StudyId,
            $"{SessionWording.Name(session)}: {Wording.Count(added.Count, "event")} imported"
        );
        await catalog.SaveChangesAsync();
        return
        [
            $"Added {Wording.Count(added.Count, "event")}."
                + (added.Count < markers.Count ? $" {markers.Count - added.Count} were there already." : ""),
            .. notices,
        ];
    }

    public async Task RemoveImportedAsync(Caller caller, string id)
    {
        caller.RequireOperator();
        var session = await sessions.GetAsync(caller, id);
        await using var catalog = folder.OpenCatalog();
        catalog.AddedMarkers.RemoveRange(
            await catalog.AddedMarkers.Where(marker => marker.SessionId == session.Id).ToListAsync()
        );
        await LapseApprovalIfChangedAsync(catalog, id);
        catalog.Audit(
            caller,
            AuditAction.Deleted,
            session.StudyId,
            $"Imported events of {SessionWording.Name(session)}"
        );
        await catalog.SaveChangesAsync();
    }

    private static async Task LapseApprovalIfChangedAsync(CatalogContext catalog, string id)
    {
        if (catalog.ChangeTracker.HasChanges())
        {
            (await catalog.Sessions.SingleAsync(line => line.Id == id)).LapseApproval();
        }
    }
}
