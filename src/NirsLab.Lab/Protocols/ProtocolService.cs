using Microsoft.EntityFrameworkCore;
using NirsLab.Lab.Audit;
using NirsLab.Lab.Revisions;
using NirsLab.Protocols.Design;
using NirsLab.Protocols.Files;

namespace NirsLab.Lab.Protocols;

/// <summary>The version of a protocol that a session is about to run, and that its start freezes.</summary>
/// <param name="Participant">The subject's number in the counterbalancing, counted from 1.</param>
public sealed record FrozenProtocol(SavedProtocol Saved, Protocol Design, int Participant);

/// <summary>
/// Keeps each study's protocols and their versions. Each change is one write transaction, so a save and a start never
/// interleave.
/// </summary>
public sealed class ProtocolService(LabFolder folder, MediaStore media, TimeProvider time)
{
    /// <summary>Lists the latest version of each protocol in the caller's studies.</summary>
    public async Task<List<SavedProtocol>> ListAsync(Caller caller)
    {
        await using var catalog = folder.OpenCatalog();
        return await catalog
            .ProtocolsOf(caller)
            .AsNoTracking()
            .Include(saved => saved.Study)
            .Where(saved => saved.IsLatest)
            .OrderBy(saved => saved.Study!.Name)
            .ThenBy(saved => saved.StudyId)
            .ThenBy(saved => saved.Name)
            .ToListAsync();
    }

    public async Task<SavedProtocol> GetAsync(Caller caller, int id)
    {
        await using var catalog = folder.OpenCatalog();
        return await FindAsync(catalog, caller, id);
    }

    /// <summary>Lists all versions of one protocol, newest first.</summary>
    public async Task<List<SavedProtocol>> VersionsAsync(Caller caller, Guid familyId)
    {
        await using var catalog = folder.OpenCatalog();
        return await catalog
            .ProtocolsOf(caller)
            .AsNoTracking()
            .Where(saved => saved.FamilyId == familyId)
            .OrderByDescending(saved => saved.Version)
            .ToListAsync();
    }

    /// <summary>Adds a protocol to a study, as its first version.</summary>
    /// <param name="files">The design's images and sounds that the study may not have yet.</param>
    public async Task<SavedProtocol> CreateAsync(
        Caller caller,
        int studyId,
        Protocol design,
        IReadOnlyList<MediaFile> files
    )
    {
        caller.RequireOperator();
        design = Checked(design);
        MediaStore.CheckTotal(files.Sum(file => (long)file.Content.Length));
        await using var catalog = folder.OpenCatalog();
        await using var transaction = await catalog.Database.BeginTransactionAsync();
        var study = await catalog.RequireStudyAsync(caller, studyId);
        var saved = AddVersion(catalog, study, Guid.NewGuid(), version: 1);
        await WriteAsync(catalog, caller, saved, design);
        await media.KeepAsync(catalog, studyId, files);
        await media.RequireAsync(catalog, studyId, design);
        await transaction.CommitAsync();
        return saved;
    }

    /// <summary>Changes a version in place, or makes the next version if a session has used this one.</summary>
    /// <param name="revision">The revision that the edit began from.</param>
    public async Task<SavedProtocol> SaveAsync(Caller caller, int id, int revision, Protocol design)
    {
        caller.RequireOperator();
        design = Checked(design);
        await using var catalog = folder.OpenCatalog();
        await using var transaction = await catalog.Database.BeginTransactionAsync();
        var saved = await FindAsync(catalog, caller, id);
        if (!saved.IsLatest || saved.Revision != revision)
        {
            var latest = await catalog.Protocols.SingleAsync(other =>
                other.FamilyId == saved.FamilyId && other.IsLatest
            );
            throw new InputException(
                $"This protocol was saved by {latest.SavedBy} after you opened it. "
                    + "Your changes are still here: keep them with “Save a copy”."
            );
        }

        await media.RequireAsync(catalog, saved.StudyId, design);
        if (saved.Json == StoredJson.Write(design))
        {
            return saved;
        }

        if (saved.IsUsed)
        {
            // The old version is saved first, so that the new one can take over its name.
            saved.IsLatest = false;
            await catalog.SaveChangesAsync();
            saved = AddVersion(catalog, saved.Study!, saved.FamilyId, saved.Version + 1);
        }

        await WriteAsync(catalog, caller, saved, design);
        await transaction.CommitAsync();
        return saved;
    }

    /// <summary>
    /// Deletes a version that no session has used. The version before it, if there is one, is then the latest.
    /// </summary>
    public async Task DeleteAsync(Caller caller, int id, int revision)
    {
        caller.RequireOperator();
        await using var catalog = folder.OpenCatalog();
        await using var transaction = await catalog.Database.BeginTransactionAsync();
        var saved = await FindAsync(catalog, caller, id);
        if (saved.IsUsed)
        {
            throw new InputException($"A session has used '{saved.Name}', so it is kept.");
        }

        if (saved.Revision != revision)
        {
            throw new InputException($"'{saved.Name}' has just been changed by {saved.SavedBy}, so it is kept.");
        }

        catalog.Protocols.Remove(saved);
        catalog.Audit(caller, AuditAction.Deleted, saved.StudyId, $"Protocol {saved.Name}, version {saved.Version}");
        await catalog.SaveChangesAsync();

        var earlier = await catalog.Protocols.SingleOrDefaultAsync(other =>
            other.FamilyId == saved.FamilyId && other.Version == saved.Version - 1
        );
        if (earlier is not null)
        {
            earlier.IsLatest = true;
            await catalog.SaveUniqueAsync(
                $"Version {earlier.Version} is named '{earlier.Name}', as another protocol now is. "
                    + "Rename that one first."
            );
        }

        await transaction.CommitAsync();
    }

    /// <summary>Plans a session's protocol and settles it at once, for a start that nothing can refuse.</summary>
    public async Task<FrozenProtocol> FreezeForSessionAsync(Caller caller, int protocolId, Subject subject)
    {
        await using var catalog = folder.OpenCatalog();
        await using var transaction = await catalog.Database.BeginTransactionAsync();
        var planned = await PlanAsync(caller, protocolId, subject);
        await SettleAsync(catalog, planned, subject);
        await transaction.CommitAsync();
        return planned;
    }

    /// <summary>Finds the design that a session would run and its subject's number, and stores nothing.</summary>
    /// <param name="seenRevision">The revision that the operator was offered as the latest.</param>
    public async Task<FrozenProtocol> PlanAsync(
        Caller caller,
        int protocolId,
        Subject subject,
        int? seenRevision = null
    )
    {
        caller.RequireOperator();
        await using var catalog = folder.OpenCatalog();
        var saved = await FindAsync(catalog, caller, protocolId);
        if (seenRevision is not null && (!saved.IsLatest || saved.Revision != seenRevision))
        {
            throw await StaleStartAsync(catalog, saved);
        }

        if (saved.StudyId != subject.StudyId)
        {
            throw new InputException(
                $"The protocol '{saved.Name}' belongs to another study than {subject.Code}. "
                    + "Duplicate it into the subject's study first."
            );
        }

        var design = saved.Design();
        design.Check();
        await media.RequireAsync(catalog, saved.StudyId, design);
        var participant = await ParticipantNumberAsync(catalog, saved.FamilyId, subject.Id);
        return new FrozenProtocol(saved, design, participant);
    }

    /// <summary>
    /// Marks the planned version as used, so that it can no longer change, and gives the subject their number. It
    /// refuses if either has changed since the plan was made.
    /// </summary>
    /// <param name="catalog">The catalog, inside the transaction that lists the session.</param>
    internal static async Task SettleAsync(CatalogContext catalog, FrozenProtocol planned, Subject subject)
    {
        var saved = await catalog.Protocols.RequireAsync(row => row.Id == planned.Saved.Id, "protocol");
        if (saved.Revision != planned.Saved.Revision || saved.IsLatest != planned.Saved.IsLatest)
        {
            throw await StaleStartAsync(catalog, saved);
        }

        if (await ParticipantNumberAsync(catalog, saved.FamilyId, subject.Id) != planned.Participant)
        {
            throw new InputException("Another session has just taken this participant number. Press Start again.");
        }

        saved.IsUsed = true;
        if (await catalog.Participants.FindAsync(saved.FamilyId, subject.Id) is null)
        {
            var participant = new Participant
            {
                FamilyId = saved.FamilyId,
                SubjectId = subject.Id,
                Number = planned.Participant,
            };
            catalog.Participants.Add(participant);
        }

        await catalog.SaveChangesAsync();
    }

    private static async Task<StaleException> StaleStartAsync(CatalogContext catalog, SavedProtocol saved)
    {
        var latest = await catalog.Protocols.SingleAsync(other => other.FamilyId == saved.FamilyId && other.IsLatest);
        return new StaleException(
            $"The protocol '{saved.Name}'",
            latest.SavedBy,
            [$"version {latest.Version} was saved"],
            "Nothing has started. Press Start again to run it as it is now."
        );
    }

    private static Task<SavedProtocol> FindAsync(CatalogContext catalog, Caller caller, int id) =>
        catalog.ProtocolsOf(caller).Include(saved => saved.Study).RequireAsync(saved => saved.Id == id, "protocol");

    private static Protocol Checked(Protocol design)
    {
        var trimmed = design with { Name = design.Name.Trim() };
        trimmed.Check();
        return trimmed;
    }

    private static SavedProtocol AddVersion(CatalogContext catalog, Study study, Guid familyId, int version)
    {
        var saved = new SavedProtocol
        {
            Study = study,
            FamilyId = familyId,
            Version = version,
            IsLatest = true,
        };
        catalog.Protocols.Add(saved);
        return saved;
    }

    /// <summary>
    /// Returns the subject's number in a protocol's counterbalancing. A newcomer would get the next one.
    /// </summary>
    private static async Task<int> ParticipantNumberAsync(CatalogContext catalog, Guid familyId, int subjectId)
    {
        if (await catalog.Participants.FindAsync(familyId, subjectId) is { } known)
        {
            return known.Number;
        }

        var highestNumber = await catalog
            .Participants.Where(other => other.FamilyId == familyId)
            .MaxAsync(other => (int?)other.Number);
        return (highestNumber ?? 0) + 1;
    }

    private async Task WriteAsync(CatalogContext catalog, Caller caller, SavedProtocol saved, Protocol design)
    {
        saved.SetDesign(design, caller.Name, time.GetUtcNow().UtcDateTime);
        var isNewProtocol = saved.Id == 0 && saved.Version == 1;
        catalog.Audit(
            caller,
            AuditTrail.SavedAs(isNewProtocol),
            saved.Study!.Id,
            $"Protocol {saved.Name}, version {saved.Version}"
        );
        await catalog.SaveUniqueAsync($"Name: this study already has a protocol named '{design.Name}'.");
    }
}
