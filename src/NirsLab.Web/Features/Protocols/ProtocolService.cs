using Microsoft.EntityFrameworkCore;
using NirsLab.Protocols;

namespace NirsLab.Web.Features.Protocols;

/// <param name="Participant">The subject's number in the counterbalancing, from 1.</param>
internal sealed record ProtocolUse(SavedProtocol Saved, Protocol Design, int Participant);

/// <summary>A study's protocols and their versions. Each change is one write transaction, so a save and a start never interleave.</summary>
internal sealed class ProtocolService(LabFolder folder, MediaStore media)
{
    /// <summary>The latest version of each.</summary>
    public async Task<List<SavedProtocol>> ListAsync(Caller caller)
    {
        await using var catalog = folder.OpenCatalog();
        return await catalog.ProtocolsOf(caller).AsNoTracking().Include(saved => saved.Study).Where(saved => saved.IsLatest)
            .OrderBy(saved => saved.Study!.Name).ThenBy(saved => saved.StudyId).ThenBy(saved => saved.Name).ToListAsync();
    }

    /// <summary>Freezes a version for a session that is about to start.</summary>
    public async Task<ProtocolUse> UseAsync(Caller caller, int protocolId, Subject subject)
    {
        caller.RequireOperator();
        await using var catalog = folder.OpenCatalog();
        await using var transaction = await catalog.Database.BeginTransactionAsync();
        var saved = await catalog.ProtocolsOf(caller).RequireAsync(candidate => candidate.Id == protocolId, "protocol");
        if (saved.StudyId != subject.StudyId)
        {
            throw new InputException($"The protocol '{saved.Name}' belongs to another study than {subject.Code}. Duplicate it into the subject's study first.");
        }

        var design = saved.Design();
        design.Check();
        await media.RequireAsync(catalog, saved.StudyId, design);
        saved.IsUsed = true;
        var participant = await catalog.Participants.FindAsync(saved.FamilyId, subject.Id) ?? catalog.Participants.Add(new Participant
        {
            FamilyId = saved.FamilyId,
            SubjectId = subject.Id,
            Number = 1 + (await catalog.Participants.Where(other => other.FamilyId == saved.FamilyId).MaxAsync(other => (int?)other.Number) ?? 0),
        }).Entity;
        await catalog.SaveChangesAsync();
        await transaction.CommitAsync();
        return new ProtocolUse(saved, design, participant.Number);
    }
}
