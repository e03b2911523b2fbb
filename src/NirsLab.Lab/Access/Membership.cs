using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore;

namespace NirsLab.Lab.Access;

/// <summary>
/// Narrows the catalog to what a caller may see, which is what their studies own. An administrator, too, sees only the
/// studies that they are a member of.
/// </summary>
internal static class Membership
{
    public static IQueryable<Study> StudiesOf(this CatalogContext catalog, Caller caller) =>
        catalog.Studies.Where(study => study.Members.Any(member => member.Id == caller.Id));

    public static IQueryable<Subject> SubjectsOf(
        this CatalogContext catalog,
        Caller caller,
        bool withWithdrawn = false
    ) =>
        catalog
            .Subjects.Where(subject => withWithdrawn || subject.WithdrawnUtc == null)
            .Where(subject => subject.Study!.Members.Any(member => member.Id == caller.Id));

    public static IQueryable<SavedProtocol> ProtocolsOf(this CatalogContext catalog, Caller caller) =>
        catalog.Protocols.Where(protocol => protocol.Study!.Members.Any(member => member.Id == caller.Id));

    public static IQueryable<SavedDecoder> DecodersOf(this CatalogContext catalog, Caller caller) =>
        catalog.Decoders.Where(decoder => decoder.Study!.Members.Any(member => member.Id == caller.Id));

    public static IQueryable<StudyMedia> MediaOf(this CatalogContext catalog, Caller caller) =>
        catalog.Media.Where(media => media.Study!.Members.Any(member => member.Id == caller.Id));

    public static IQueryable<Session> SessionsOf(this CatalogContext catalog, Caller caller)
    {
        if (caller is CommandLineCaller)
        {
            return catalog.Sessions;
        }

        // Administrators also see the sessions that are in no study, until they file them in one.
        return catalog.Sessions.Where(session =>
            session.StudyId == null
                ? caller.IsAdministrator
                : session.Study!.Members.Any(member => member.Id == caller.Id)
        );
    }

    public static Task<Study> RequireStudyAsync(this CatalogContext catalog, Caller caller, int id) =>
        catalog.StudiesOf(caller).RequireAsync(study => study.Id == id, "study");

    public static Task<Subject> RequireSubjectAsync(this CatalogContext catalog, Caller caller, int id) =>
        catalog.SubjectsOf(caller).RequireAsync(subject => subject.Id == id, "subject");

    /// <summary>Returns the one visible row that matches, or refuses.</summary>
    /// <param name="noun">What the refusal calls the row, such as "study".</param>
    public static async Task<T> RequireAsync<T>(
        this IQueryable<T> visible,
        Expression<Func<T, bool>> match,
        string noun
    ) => await visible.SingleOrDefaultAsync(match) ?? throw new NotFoundException(noun);
}
