using System.Net;

namespace NirsLab.Lab.Audit;

/// <summary>
/// Puts refused sign-ins and API calls in the audit log. Each user has a daily allowance of entries, and all strangers
/// share one, so that nobody can fill the disk by being refused.
/// </summary>
public sealed class RefusalLog(LabFolder folder, TimeProvider time)
{
    public const int MaxEntriesPerDay = 100;
    public const string Stranger = "Not signed in";

    private readonly Dictionary<string, int> _countByUserId = [];
    private readonly Lock _gate = new();
    private DateTime _day;

    /// <param name="what">What was refused. It must hold no text that the caller chose freely.</param>
    public Task NoteAsync(Caller caller, string what) =>
        WriteAsync(caller.Id, what, (catalog, text) => catalog.Audit(caller, AuditAction.Refused, null, text));

    /// <param name="what">What was refused. It must hold no text that the stranger chose freely.</param>
    public Task NoteStrangerAsync(string what, IPAddress? address) =>
        WriteAsync(userId: "", address is null ? what : $"{what}, from {address}", (catalog, text) =>
            catalog.Audit(Stranger, AuditAction.Refused, null, text)
        );

    private async Task WriteAsync(string userId, string what, Action<CatalogContext, string> addEntry)
    {
        var count = CountToday(userId);
        if (count > MaxEntriesPerDay)
        {
            return;
        }

        var text = count == MaxEntriesPerDay ? $"{what}. Further refusals today (UTC) are not listed" : what;
        await folder.TryWriteAsync(catalog =>
        {
            addEntry(catalog, text);
            return Task.CompletedTask;
        });
    }

    /// <summary>Counts one more refusal, and returns today's total as far as it matters.</summary>
    private int CountToday(string userId)
    {
        lock (_gate)
        {
            var today = time.GetUtcNow().UtcDateTime.Date;
            if (today != _day)
            {
                _day = today;
                _countByUserId.Clear();
            }

            var count = Math.Min(_countByUserId.GetValueOrDefault(userId), MaxEntriesPerDay) + 1;
            _countByUserId[userId] = count;
            return count;
        }
    }
}
