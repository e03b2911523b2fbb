using Microsoft.EntityFrameworkCore;

namespace NirsLab.Web.Features.Studies;

/// <param name="Counts">Null for an administrator who is no member, and so sees only the study's name and members.</param>
internal sealed record StudyRow(Study Study, (int Subjects, int Sessions)? Counts);

internal sealed class StudyService(LabFolder folder, TimeProvider time, OpenConnections connections)
{
    public async Task<List<StudyRow>> ListAsync(Caller caller)
    {
        await using var catalog = folder.OpenCatalog();
        var rows = await Manageable(catalog, caller)
            .AsNoTracking()
            .Include(study => study.Members)
            .OrderBy(study => study.Name)
            .Select(study => new
            {
                Study = study,
                Subjects = catalog.Subjects.Count(subject =>
                    subject.StudyId == study.Id && subject.WithdrawnUtc == null
                ),
                Sessions = catalog.Sessions.Count(session => session.StudyId == study.Id),
            })
            .ToListAsync();
        return
        [
            .. rows.Select(row => new StudyRow(
                row.Study,
                row.Study.Members.Exists(member => member.Id == caller.Id) ? (row.Subjects, row.Sessions) : null
            )),
        ];
    }

    public async Task<List<Study>> JoinedAsync(Caller caller)
    {
        await using var catalog = folder.OpenCatalog();
        return await catalog.StudiesOf(caller).AsNoTracking().OrderBy(study => study.Name).ToListAsync();
    }

    /// <param name="id">0 for a new study.</param>
    public async Task<int> SaveAsync(
        Caller caller,
        int id,
        string name,
        string description,
        IReadOnlyCollection<string> memberIds,
        bool isBlinded = false
    )
    {
        caller.RequireOperator();
        await using var catalog = folder.OpenCatalog();
        var study =
            id == 0
                ? catalog.Studies.Add(new Study()).Entity
                : await Manageable(catalog, caller)
                    .Include(candidate => candidate.Members)
                    .RequireAsync(candidate => candidate.Id == id, "study");
        study.Name = TypedText.Required(name, "study's name", 100);
        study.Description = TypedText.Optional(description, "description", 2000);
        if (!caller.IsAdministrator && !memberIds.Contains(caller.Id))
        {
            throw new InputException("Keep yourself as a member, or you could no longer open this study.");
        }

        study.IsBlinded = (study.IsBlinded, isBlinded) switch
        {
            (true, false) => throw new InputException("Only a supervisor can unblind this study."),
            (false, true) when study.UnblindedUtc is not null => throw new InputException(
                "This study has been unblinded, and cannot be blinded again."
            ),
            (false, true) when await catalog.Allocations.AnyAsync(arm => arm.Subject!.StudyId == id) =>
                throw new InputException(
                    "Arms have been drawn and could be seen, so this study can no longer be blinded."
                ),
            _ => isBlinded,
        };
        if (id == 0)
        {
            catalog.Protocols.AddRange(SavedProtocol.BuiltInsFor(study, time.GetUtcNow().UtcDateTime));
        }

        var removed = study.Members.Select(member => member.Id).Except(memberIds).ToList();
        study.Members.Clear();
        study.Members.AddRange(await catalog.Users.Where(user => memberIds.Contains(user.Id)).ToListAsync());
        var members = string.Join(", ", study.Members.Select(member => member.UserName).Order());
        catalog
            .Audit(
                caller,
                AuditTrail.SavedAs(id == 0),
                null,
                $"Study {study.Name}{(study.IsBlinded ? ", blinded" : "")}; members: {members}"
            )
            .Study = study;
        await catalog.SaveChangesAsync();
        await connections.EndAsync(removed);
        return study.Id;
    }

    private static IQueryable<Study> Manageable(CatalogContext catalog, Caller caller) =>
        caller.IsAdministrator ? catalog.Studies : catalog.StudiesOf(caller);
}
