using Microsoft.EntityFrameworkCore;
using NirsLab.Formats.Text;
using NirsLab.Web.Shell;

namespace NirsLab.Web.Features.Audit;

/// <summary>Reads the audit log. Members see their studies' entries. Administrators also see the lab's, and who acted when in other studies, but not on what.</summary>
internal sealed class AuditService(LabFolder folder)
{
    /// <summary>Newest first.</summary>
    public async Task<List<AuditRow>> ListAsync(
        Caller caller,
        string? search = null,
        AuditAction? action = null,
        int limit = int.MaxValue
    )
    {
        await using var catalog = folder.OpenCatalog();
        var rows =
            from entry in catalog.AuditEntries
            let isOpen = entry.StudyId == null
                ? caller.IsAdministrator
                : entry.Study!.Members.Any(member => member.Id == caller.Id)
            where (isOpen || caller.IsAdministrator) && (action == null || entry.Action == action)
            orderby entry.Id descending
            select new AuditRow
            {
                Utc = entry.Utc,
                Who = entry.Who,
                Action = entry.Action,
                Study = entry.Study!.Name,
                What = isOpen ? entry.What : null,
            };
        return await SearchWords
            .Patterns(search)
            .Aggregate(rows, (found, pattern) =>
                found.Where(row =>
                    EF.Functions.Like(row.Who + " " + row.Study + " " + row.What, pattern, SearchWords.Escape)
                )
            )
            .Take(limit)
            .ToListAsync();
    }

    public async Task<byte[]> ExportAsync(Caller caller)
    {
        using var content = new MemoryStream();
        using (var table = new TableWriter(content))
        {
            table.Row("utc", "who", "action", "study", "what");
            foreach (var row in await ListAsync(caller))
            {
                table.Row(
                    row.Utc.ToString("O"),
                    row.Who,
                    row.Action.ToString().ToLowerInvariant(),
                    row.Study,
                    row.What
                );
            }
        }

        await folder.AuditAsync(caller, AuditAction.Exported, null, "The audit log");
        return content.ToArray();
    }
}

internal sealed record AuditRow
{
    public required DateTime Utc { get; init; }

    public required string Who { get; init; }

    public required AuditAction Action { get; init; }

    public required string? Study { get; init; }

    /// <summary>Null in a study that the reader is no member of.</summary>
    public required string? What { get; init; }
}
