using Microsoft.EntityFrameworkCore;
using NirsLab.Protocols.Design;
using NirsLab.Protocols.Files;

namespace NirsLab.Web.Features.Protocols;

/// <param name="Participant">The subject's number in the counterbalancing, from 1.</param>
internal sealed record ProtocolUse(SavedProtocol Saved, Protocol Design, int Participant);

/// <summary>A study's protocols and their versions. Each change is one write transaction, so a save and a start never interleave.</summary>
internal sealed class ProtocolService(LabFolder folder, MediaStore media, TimeProvider time)
{
    /// <summary>The latest version of each.</summary>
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

    /// <summary>Newest first.</summary>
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

    /// <param name="files">The media that the study may not have yet.</param>
    public async Task<SavedProtocol> CreateAsync(
        Caller caller,
        int studyId,
        Protocol design,
        IReadOnlyList<MediaFile> files
    )
    {
        design = Checked(caller, design);
        MediaStore.CheckTotal(files.Sum(file => (long)file.Content.Length));
        await using var catalog = folder.OpenCatalog();
        await using var transaction = await catalog.Database.BeginTransactionAsync();
        var study = await catalog.StudiesOf(caller).RequireAsync(candidate => candidate.Id == studyId, "study");
        var saved = catalog
            .Protocols.Add(
                new SavedProtocol
                {
                    Study = study,
                    FamilyId = Guid.NewGuid(),
                    Version = 1,
                    IsLatest = true,
                }
            )
            .Entity;
        await WriteAsync(catalog, caller, saved, design);
        await media.KeepAsync(catalog, studyId, files);
        await media.RequireAsync(catalog, studyId, design);
        await transaction.CommitAsync();
        return saved;
    }

    /// <summary>Changes the version in place, or makes the next one if a session has used it.</summary>
    /// <param name="revision">The one that the edit began from.</param>
    public async Task<SavedProtocol> SaveAsync(Caller caller, int id, int revision, Protocol design)
    {
        design = Checked(caller, design);
        await using var catalog = folder.OpenCatalog();
        await using var transaction = await catalog.Database.BeginTransactionAsync();
        var saved = await FindAsync(catalog, caller, id);
        if (!saved.IsLatest || saved.Revision != revision)
        {
            var latest = await catalog.Protocols.SingleAsync(other =>
                other.FamilyId == saved.FamilyId && other.IsLatest
            );
            throw new InputException(
                $"This protocol was saved by {latest.SavedBy} after you opened it. Your changes are still here: keep them with “Save a copy”."
            );
        }

        await media.RequireAsync(catalog, saved.StudyId, design);
        if (saved.Json == StoredJson.Write(design))
        {
            return saved;
        }

        if (saved.IsUsed)
        {
            // Saved first, so that the new version can take over the name.
            saved.IsLatest = false;
            await catalog.SaveChangesAsync();
            saved = catalog
                .Protocols.Add(
                    new SavedProtocol
                    {
                        Study = saved.Study,
                        FamilyId = saved.FamilyId,
                        Version = saved.Version + 1,
                        IsLatest = true,
                    }
                )
                .Entity;
        }

        await WriteAsync(catalog, caller, saved, design);
        await transaction.CommitAsync();
        return saved;
    }

    /// <summary>Deletes a version that no session has used. The one before it, if any, is then the latest.</summary>
    public async Task DeleteAsync(Caller caller, int id, int revision)
    {
        caller.RequireOperator();
        await using var catalog = folder.OpenCatalog();
        await using var transaction = await catalog.Database.BeginTransactionAsync();
        var saved = await FindAsync(catalog, caller, id);
        if (saved.IsUsed || saved.Revision != revision)
        {
            throw new InputException(
                saved.IsUsed
                    ? $"A session has used '{saved.Name}', so it is kept."
                    : $"'{saved.Name}' has just been changed by {saved.SavedBy}, so it is kept."
            );
        }

        catalog.Protocols.Remove(saved);
        catalog.Audit(caller, AuditAction.Deleted, saved.StudyId, $"Protocol {saved.Name}, version {saved.Version}");
        await catalog.SaveChangesAsync();
        if (
            await catalog.Protocols.SingleOrDefaultAsync(other =>
                other.FamilyId == saved.FamilyId && other.Version == saved.Version - 1
            ) is
            { } earlier
        )
        {
            earlier.IsLatest = true;
            await catalog.SaveUniqueAsync(
                $"Version {earlier.Version} is named '{earlier.Name}', as another protocol now is. Rename that one first."
            );
        }

        await transaction.CommitAsync();
    }

    /// <summary>Freezes a version for a session that is about to start.</summary>
    public async Task<ProtocolUse> UseAsync(Caller caller, int protocolId, Subject subject)
    {
        caller.RequireOperator();
        await using var catalog = folder.OpenCatalog();
        await using var transaction = await catalog.Database.BeginTransactionAsync();
        var saved = await FindAsync(catalog, caller, protocolId);
        if (saved.StudyId != subject.StudyId)
        {
            throw new InputException(
                $"The protocol '{saved.Name}' belongs to another study than {subject.Code}. Duplicate it into the subject's study first."
            );
        }

        var design = saved.Design();
        design.Check();
        await media.RequireAsync(catalog, saved.StudyId, design);
        saved.IsUsed = true;
        var participant = await catalog.Participants.FindAsync(saved.FamilyId, subject.Id)
            ?? catalog
                .Participants.Add(
                    new Participant
                    {
                        FamilyId = saved.FamilyId,
                        SubjectId = subject.Id,
                        Number =
                            1
                            + (
                                await catalog
                                    .Participants.Where(other => other.FamilyId == saved.FamilyId)
                                    .MaxAsync(other => (int?)other.Number)
                                ?? 0
                            ),
                    }
                )
                .Entity;
        await catalog.SaveChangesAsync();
        await transaction.CommitAsync();
        return new ProtocolUse(saved, design, participant.Number);
    }

    private static Task<SavedProtocol> FindAsync(CatalogContext catalog, Caller caller, int id) =>
        catalog.ProtocolsOf(caller).Include(saved => saved.Study).RequireAsync(saved => saved.Id == id, "protocol");

    private static Protocol Checked(Caller caller, Protocol design)
    {
        caller.RequireOperator();
        design = design with { Name = design.Name.Trim() };
        design.Check();
        return design;
    }

    private Task WriteAsync(CatalogContext catalog, Caller caller, SavedProtocol saved, Protocol design)
    {
        saved.Holding(design, caller.Name, time.GetUtcNow().UtcDateTime);
        catalog.Audit(
            caller,
            AuditTrail.SavedAs(saved is { Id: 0, Version: 1 }),
            saved.Study!.Id,
            $"Protocol {saved.Name}, version {saved.Version}"
        );
        return catalog.SaveUniqueAsync($"Name: this study already has a protocol named '{design.Name}'.");
    }
}
