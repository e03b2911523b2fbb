using Microsoft.EntityFrameworkCore;
using NirsLab.Lab.Audit;
using NirsLab.Protocols.Design;
using NirsLab.Protocols.Files;

namespace NirsLab.Lab.Protocols;

/// <summary>The frozen version of a protocol that a session is about to run.</summary>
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

    /// <summary>
    /// Marks a version as used, so that it can no longer change, and gives the subject their number in the
    /// counterbalancing. This is called as a session is about to start.
    /// </summary>
    public async Task<FrozenProtocol> FreezeForSessionAsync(Caller caller, int protocolId, Subject subject)
    {
        caller.RequireOperator();
        await using var catalog = folder.OpenCatalog();
        await using var transaction = await catalog.Database.BeginTransactionAsync();
        var saved = await FindAsync(catalog, caller, protocolId);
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
        saved.IsUsed = true;
        var participant = await ParticipantNumberAsync(catalog, saved.FamilyId, subject.Id);
        await catalog.SaveChangesAsync();
        await transaction.CommitAsync();
        return new FrozenProtocol(saved, design, participant);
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
    /// Returns the subject's number in a protocol's counterbalancing. A newcomer gets the next number.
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
        var number = (highestNumber ?? 0) + 1;
        catalog.Participants.Add(
            new Participant
            {
                FamilyId = familyId,
                SubjectId = subjectId,
                Number = number,
            }
        );
        return number;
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
