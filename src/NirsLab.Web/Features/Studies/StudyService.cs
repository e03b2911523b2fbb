using Microsoft.EntityFrameworkCore;

namespace NirsLab.Web.Features.Studies;

/// <param name="Counts">Null for an administrator who is no member, and so sees only the study's name and members.</param>
internal sealed record StudyRow(Study Study, (int Subjects, int Sessions)? Counts);

internal sealed class StudyService(LabFolder folder, TimeProvider time)
{
    public async Task<List<StudyRow>> ListAsync(Caller caller)
    {
        await using var catalog = folder.OpenCatalog();
        var rows = await Manageable(catalog, caller).AsNoTracking().Include(study => study.Members).OrderBy(study => study.Name)
            .Select(study => new
            {
                Study = study,
                Subjects = catalog.Subjects.Count(subject => subject.StudyId == study.Id),
                Sessions = catalog.Sessions.Count(session => session.StudyId == study.Id),
            })
            .ToListAsync();
        return [.. rows.Select(row => new StudyRow(row.Study, row.Study.Members.Exists(member => member.Id == caller.Id) ? (row.Subjects, row.Sessions) : null))];
    }

    public async Task<List<Study>> JoinedAsync(Caller caller)
    {
        await using var catalog = folder.OpenCatalog();
        return await catalog.StudiesOf(caller).AsNoTracking().OrderBy(study => study.Name).ToListAsync();
    }

    /// <param name="id">0 for a new study.</param>
    public async Task<int> SaveAsync(Caller caller, int id, string name, string description, IReadOnlyCollection<string> memberIds)
    {
        caller.RequireOperator();
        await using var catalog = folder.OpenCatalog();
        var study = id == 0
            ? catalog.Studies.Add(new Study()).Entity
            : await Manageable(catalog, caller).Include(candidate => candidate.Members).RequireAsync(candidate => candidate.Id == id, "study");
        study.Name = TypedText.Required(name, "study's name", 100);
        study.Description = TypedText.Optional(description, "description", 2000);
        if (!caller.IsAdministrator && !memberIds.Contains(caller.Id))
        {
            throw new InputException("Keep yourself as a member, or you could no longer open this study.");
        }

        if (id == 0)
        {
            catalog.Protocols.AddRange(SavedProtocol.BuiltInsFor(study, time.GetUtcNow().UtcDateTime));
        }

        study.Members.Clear();
        study.Members.AddRange(await catalog.Users.Where(user => memberIds.Contains(user.Id)).ToListAsync());
        await catalog.SaveChangesAsync();
        return study.Id;
    }

    private static IQueryable<Study> Manageable(CatalogContext catalog, Caller caller) => caller.IsAdministrator ? catalog.Studies : catalog.StudiesOf(caller);
}
