using Microsoft.EntityFrameworkCore;
using NirsLab.Lab.Audit;
using NirsLab.Lab.Revisions;
using NirsLab.Lab.Sessions;
using NirsLab.Storage.Sessions;

namespace NirsLab.Lab.Montages;

/// <summary>Keeps the lab's montages. They belong to the whole lab, as rigs do.</summary>
public sealed class MontageService(LabFolder folder, SessionService sessions, SessionStore store)
{
    private const int MaxNameLength = 60;

    private static readonly RevisionCheck<SavedMontage> Edit = new(
        "This montage",
        ("its name", saved => saved.Name),
        ("its layout", saved => saved.Json)
    )
    {
        Remedy = "Your changes are still here: keep them with “Save a copy”.",
    };

    public async Task AddBuiltInsToAnEmptyLabAsync()
    {
        await using var catalog = folder.OpenCatalog();
        if (await catalog.Montages.AnyAsync())
        {
            return;
        }

        foreach (var builtIn in BuiltInMontages.All)
        {
            catalog.Montages.Add(new SavedMontage { Name = builtIn.Name, Json = StoredJson.Write(builtIn.Montage) });
        }

        await catalog.SaveChangesAsync();
    }

    public async Task<List<SavedMontage>> ListAsync()
    {
        await using var catalog = folder.OpenCatalog();
        return await catalog.Montages.AsNoTracking().OrderBy(saved => saved.Name).ToListAsync();
    }

    public async Task<SavedMontage> GetAsync(int id)
    {
        await using var catalog = folder.OpenCatalog();
        return await FindAsync(catalog, id);
    }

    /// <summary>Saves a new or changed montage.</summary>
    /// <param name="id">The montage to change, or 0 for a new one.</param>
    /// <param name="seen">The montage as it was when the edit began.</param>
    public async Task<SavedMontage> SaveAsync(
        Caller caller,
        int id,
        string name,
        Montage montage,
        SavedMontage? seen = null
    )
    {
        caller.RequireOperator();
        if (montage.Pairs.Count == 0 && montage.Electrodes.Count == 0)
        {
            throw new InputException("A montage needs at least one channel or electrode.");
        }

        await using var catalog = folder.OpenCatalog();
        await using var transaction = await catalog.Database.BeginTransactionAsync();
        var isNew = id == 0;
        var saved = isNew ? catalog.Montages.Add(new SavedMontage()).Entity : await FindAsync(catalog, id);
        Edit.Revise(catalog, caller, saved, isNew ? null : seen);
        var json = StoredJson.Write(montage);
        if (!isNew && json != saved.Json)
        {
            var rigs = catalog.Rigs.Where(rig => rig.MontageId == id);
            await RigChangeLog.NoteForAllAsync(catalog, caller, rigs, RigPart.Montage);
        }

        saved.Name = TypedText.Required(name, "montage's name", MaxNameLength);
        saved.Json = json;
        catalog.Audit(caller, AuditTrail.SavedAs(isNew), null, $"Montage {saved.Name}");
        await catalog.SaveUniqueAsync($"There is already a montage named {saved.Name}.");
        await transaction.CommitAsync();
        return saved;
    }

    /// <summary>
    /// Returns, unsaved, the montage that a session was recorded with. If it has no positions, its EEG channels with
    /// 10-5 names get those positions.
    /// </summary>
    public async Task<Montage> OfSessionAsync(Caller caller, string sessionId)
    {
        var session = await sessions.GetAsync(caller, sessionId);
        using var reader = store.Open(session);
        var montage = reader.Header.Montage;
        var streams = reader.Header.Streams;

        var withoutAssumedDistance = montage with { AssumedDistanceMm = null };
        var placedPairs = streams
            .SelectMany(stream => stream.Pairs())
            .Where(pair => withoutAssumedDistance.DistanceMm(pair) is not null)
            .ToList();
        if (placedPairs.Count > 0 || montage.Electrodes.Count > 0)
        {
            return montage.WithPairs(placedPairs);
        }

        var eegChannels = streams.Where(stream => stream.Kind == StreamKind.Eeg).SelectMany(stream => stream.Channels);
        var electrodes = eegChannels
            .Select(channel => TenFive.Find(channel.Name))
            .OfType<Electrode>()
            .Distinct()
            .ToList();
        if (electrodes.Count == 0)
        {
            throw new InputException("This session has no positions, and no channel with a 10-5 name.");
        }

        return MontageEditing.Blank with
        {
            Electrodes = electrodes,
        };
    }

    public async Task DeleteAsync(Caller caller, int id)
    {
        caller.RequireOperator();
        await using var catalog = folder.OpenCatalog();
        if (await catalog.Rigs.FirstOrDefaultAsync(rig => rig.MontageId == id) is { } rigInUse)
        {
            throw new InputException($"The rig {rigInUse.Name} uses this montage. Give that rig another first.");
        }

        var montage = await FindAsync(catalog, id);
        catalog.Montages.Remove(montage);
        catalog.Audit(caller, AuditAction.Deleted, null, $"Montage {montage.Name}");
        await catalog.SaveChangesAsync();
    }

    private static async Task<SavedMontage> FindAsync(CatalogContext catalog, int id) =>
        await catalog.Montages.FindAsync(id) ?? throw new InputException("This montage does not exist.");
}
