using Microsoft.EntityFrameworkCore;
using NirsLab.Storage.Sessions;
using NirsLab.Web.Features.Sessions;

namespace NirsLab.Web.Features.Montages;

/// <summary>Montages belong to the lab, as rigs do.</summary>
internal sealed class MontageService(LabFolder folder, SessionService sessions, SessionStore store)
{
    public async Task AddBuiltInsToAnEmptyLabAsync()
    {
        await using var catalog = folder.OpenCatalog();
        if (!await catalog.Montages.AnyAsync())
        {
            catalog.Montages.AddRange(
                BuiltInMontages.All.Select(builtIn => new SavedMontage
                {
                    Name = builtIn.Name,
                    Json = StoredJson.Write(builtIn.Montage),
                })
            );
            await catalog.SaveChangesAsync();
        }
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

    /// <param name="id">0 for a new one.</param>
    /// <param name="basedOn">The stored JSON that the edit began from, so that another's change is not overwritten unseen.</param>
    public async Task<SavedMontage> SaveAsync(
        Caller caller,
        int id,
        string name,
        Montage montage,
        string? basedOn = null
    )
    {
        caller.RequireOperator();
        if (montage.Pairs.Count + montage.Electrodes.Count == 0)
        {
            throw new InputException("A montage needs at least one channel or electrode.");
        }

        await using var catalog = folder.OpenCatalog();
        var saved = id == 0 ? catalog.Montages.Add(new SavedMontage()).Entity : await FindAsync(catalog, id);
        if (id != 0 && saved.Json != basedOn)
        {
            throw new InputException("Someone has changed this montage since you opened it. Save yours as a copy.");
        }

        (saved.Name, saved.Json) = (TypedText.Required(name, "montage's name", 60), StoredJson.Write(montage));
        catalog.Audit(caller, AuditTrail.SavedAs(id == 0), null, $"Montage {saved.Name}");
        await catalog.SaveUniqueAsync($"There is already a montage named {saved.Name}.");
        return saved;
    }

    /// <summary>The montage that a session was recorded with, unsaved. EEG channels with 10-5 names get those positions.</summary>
    public async Task<Montage> OfSessionAsync(Caller caller, string sessionId)
    {
        using var reader = store.Open(await sessions.GetAsync(caller, sessionId));
        var montage = reader.Header.Montage;
        var streams = reader.Header.Streams;
        var pairs = streams
            .SelectMany(stream => stream.Pairs())
            .Where(pair => (montage with { AssumedDistanceMm = null }).DistanceMm(pair) is not null)
            .ToList();
        var named = streams
            .Where(stream => stream.Kind == StreamKind.Eeg)
            .SelectMany(stream => stream.Channels)
            .Select(channel => TenFive.Find(channel.Name))
            .OfType<Electrode>()
            .Distinct()
            .ToList();
        if (pairs.Count > 0 || montage.Electrodes.Count > 0)
        {
            return montage.WithPairs(pairs);
        }

        if (named.Count > 0)
        {
            return MontageEditing.Blank with { Electrodes = named };
        }

        throw new InputException("This session has no positions, and no channel with a 10-5 name.");
    }

    public async Task DeleteAsync(Caller caller, int id)
    {
        caller.RequireOperator();
        await using var catalog = folder.OpenCatalog();
        if (await catalog.Rigs.FirstOrDefaultAsync(rig => rig.MontageId == id) is { } user)
        {
            throw new InputException($"The rig {user.Name} uses this montage. Give that rig another first.");
        }

        catalog.Audit(
            caller,
            AuditAction.Deleted,
            null,
            $"Montage {catalog.Montages.Remove(await FindAsync(catalog, id)).Entity.Name}"
        );
        await catalog.SaveChangesAsync();
    }

    private static async Task<SavedMontage> FindAsync(CatalogContext catalog, int id) =>
        await catalog.Montages.FindAsync(id) ?? throw new InputException("This montage does not exist.");
}
