using Microsoft.EntityFrameworkCore;
using NirsLab.Formats.Text;
using NirsLab.Lab.Search;

namespace NirsLab.Lab.Audit;

/// <summary>
/// Reads the audit log. Members see their studies' entries. Administrators also see the entries about the whole lab. Of
/// other studies they see who acted and when, but not on what.
/// </summary>
public sealed class AuditService(LabFolder folder)
{
    /// <summary>Lists the entries that the caller may see, newest first.</summary>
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
            let seesDetail = entry.StudyId == null
                ? caller.IsAdministrator
                : entry.Study!.Members.Any(member => member.Id == caller.Id)
            where seesDetail || caller.IsAdministrator
            where action == null || entry.Action == action
            orderby entry.Id descending
            select new AuditRow
            {
                Utc = entry.Utc,
                Who = entry.Who,
                TokenName = entry.TokenName,
                Action = entry.Action,
                Study = entry.Study!.Name,
                What = seesDetail ? entry.What : null,
            };

        foreach (var pattern in SearchWords.Patterns(search))
        {
            rows = rows.Where(row =>
                EF.Functions.Like(
                    row.Who + " " + row.TokenName + " " + row.Study + " " + row.What,
                    pattern,
                    SearchWords.Escape
                )
            );
        }

        return await rows.Take(limit).ToListAsync();
    }

    /// <summary>Returns the entries that the caller may see, as a CSV file.</summary>
    public async Task<byte[]> ExportAsync(Caller caller)
    {
        using var content = new MemoryStream();
        using (var table = new TableWriter(content))
        {
            table.Row("utc", "who", "action", "study", "what", "token");
            foreach (var row in await ListAsync(caller))
            {
                table.Row(
                    row.Utc.ToString("O"),
                    row.Who,
                    row.Action.ToString().ToLowerInvariant(),
                    row.Study,
                    row.What,
                    row.TokenName
                );
            }
        }

        await folder.AuditAsync(caller, AuditAction.Exported, null, "The audit log");
        return content.ToArray();
    }
}
