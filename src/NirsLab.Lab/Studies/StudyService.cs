using Microsoft.EntityFrameworkCore;
using NirsLab.Lab.Audit;
using NirsLab.Lab.Revisions;

namespace NirsLab.Lab.Studies;

/// <summary>How many subjects and sessions a study has.</summary>
public sealed record StudySize(int Subjects, int Sessions);

/// <summary>A study as the list of studies shows it.</summary>
/// <param name="Counts">
/// The study's size, or null for an administrator who is no member, and so sees only its name and members.
/// </param>
public sealed record StudyRow(Study Study, StudySize? Counts);

/// <summary>Keeps the lab's studies and their members.</summary>
public sealed class StudyService(LabFolder folder, TimeProvider time, OpenConnections connections)
{
    private const int MaxNameLength = 100;
    private const int MaxDescriptionLength = 2000;

    private static readonly RevisionCheck<Study> Edit = new(
        "This study",
        ("its name", study => study.Name),
        ("its description", study => study.Description),
        ("its blinding", study => study.IsBlinded),
        ("its members", MemberNames)
    );

    /// <summary>Lists the studies that the caller may manage. An administrator may manage all of them.</summary>
    public async Task<List<StudyRow>> ListAsync(Caller caller)
    {
        await using var catalog = folder.OpenCatalog();
        var rows = await Manageable(catalog, caller)
            .AsNoTracking()
            .Include(study => study.Members)
            .OrderBy(study => study.Name)
            .Select(study => new StudyRow(
                study,
                new StudySize(
                    catalog.Subjects.Count(subject => subject.StudyId == study.Id && subject.WithdrawnUtc == null),
                    catalog.Sessions.Count(session => session.StudyId == study.Id)
                )
            ))
            .ToListAsync();
        return rows.ConvertAll(row => IsMember(caller, row.Study) ? row : row with { Counts = null });
    }

    /// <summary>Lists the studies that the caller is a member of.</summary>
    public async Task<List<Study>> JoinedAsync(Caller caller)
    {
        await using var catalog = folder.OpenCatalog();
        return await catalog.StudiesOf(caller).AsNoTracking().OrderBy(study => study.Name).ToListAsync();
    }

    /// <summary>Saves a new or changed study, and returns its id.</summary>
    /// <param name="id">The study to change, or 0 for a new one.</param>
    /// <param name="seen">The study, with its members, as the user saw it.</param>
    public async Task<int> SaveAsync(
        Caller caller,
        int id,
        string name,
        string description,
        IReadOnlyCollection<string> memberIds,
        bool isBlinded = false,
        Study? seen = null
    )
    {
        caller.RequireOperator();
        await using var catalog = folder.OpenCatalog();
        await using var transaction = await catalog.Database.BeginTransactionAsync();
        var isNew = id == 0;
        var study = isNew ? catalog.Studies.Add(new Study()).Entity : await FindAsync(catalog, caller, id);
        Edit.Revise(catalog, caller, study, seen);
        study.Name = TypedText.Required(name, "study's name", MaxNameLength);
        study.Description = TypedText.Optional(description, "description", MaxDescriptionLength);
        if (!caller.IsAdministrator && !memberIds.Contains(caller.Id))
        {
            throw new InputException("Keep yourself as a member, or you could no longer open this study.");
        }

        await SetBlindingAsync(catalog, study, isBlinded);
        if (isNew)
        {
            catalog.Protocols.AddRange(SavedProtocol.BuiltInsFor(study, time.GetUtcNow().UtcDateTime));
        }

        var removedIds = study.Members.Select(member => member.Id).Except(memberIds).ToList();
        study.Members.Clear();
        study.Members.AddRange(await catalog.Users.Where(user => memberIds.Contains(user.Id)).ToListAsync());

        // A new study has no id yet, so the entry is given the study itself.
        var entry = catalog.Audit(caller, AuditTrail.SavedAs(isNew), null, Describe(study));
        entry.Study = study;
        await catalog.SaveChangesAsync();
        await transaction.CommitAsync();
        await connections.EndAsync(removedIds);
        return study.Id;
    }

    private static bool IsMember(Caller caller, Study study) => study.Members.Exists(member => member.Id == caller.Id);

    private static IQueryable<Study> Manageable(CatalogContext catalog, Caller caller) =>
        caller.IsAdministrator ? catalog.Studies : catalog.StudiesOf(caller);

    private static Task<Study> FindAsync(CatalogContext catalog, Caller caller, int id) =>
        Manageable(catalog, caller).Include(study => study.Members).RequireAsync(study => study.Id == id, "study");

    private static async Task SetBlindingAsync(CatalogContext catalog, Study study, bool isBlinded)
    {
        if (study.IsBlinded == isBlinded)
        {
            return;
        }

        if (!isBlinded)
        {
            throw new InputException("Only a supervisor can unblind this study.");
        }

        if (study.UnblindedUtc is not null)
        {
            throw new InputException("This study has been unblinded, and cannot be blinded again.");
        }

        if (await catalog.Allocations.AnyAsync(arm => arm.Subject!.StudyId == study.Id))
        {
            throw new InputException("Arms have been drawn and could be seen, so this study can no longer be blinded.");
        }

        study.IsBlinded = true;
    }

    private static string Describe(Study study)
    {
        var blinding = study.IsBlinded ? ", blinded" : "";
        return $"Study {study.Name}{blinding}; members: {MemberNames(study)}";
    }

    private static string MemberNames(Study study) =>
        string.Join(", ", study.Members.Select(member => member.UserName).Order());
}
