using Microsoft.EntityFrameworkCore;

namespace NirsLab.Web.Access;

/// <summary>The part of the catalog that a caller may see: what their studies own. Being an administrator opens no study.</summary>
internal static class Membership
{
    public static IQueryable<Study> StudiesOf(this CatalogContext catalog, Caller caller) =>
        catalog.Studies.Where(study => study.Members.Any(member => member.Id == caller.Id));

    public static IQueryable<Subject> SubjectsOf(
        this CatalogContext catalog,
        Caller caller,
        bool withWithdrawn = false
    ) =>
        catalog.Subjects.Where(subject =>
            (withWithdrawn || subject.WithdrawnUtc == null)
            && subject.Study!.Members.Any(member => member.Id == caller.Id)
        );

    public static IQueryable<SavedProtocol> ProtocolsOf(this CatalogContext catalog, Caller caller) =>
        catalog.Protocols.Where(protocol => protocol.Study!.Members.Any(member => member.Id == caller.Id));

    public static IQueryable<SavedDecoder> DecodersOf(this CatalogContext catalog, Caller caller) =>
        catalog.Decoders.Where(decoder => decoder.Study!.Members.Any(member => member.Id == caller.Id));

    public static IQueryable<StudyMedia> MediaOf(this CatalogContext catalog, Caller caller) =>
        catalog.Media.Where(media => media.Study!.Members.Any(member => member.Id == caller.Id));

    /// <summary>Administrators also see sessions from the command line, until they file them in a study.</summary>
    public static IQueryable<Session> SessionsOf(this CatalogContext catalog, Caller caller) =>
        catalog.Sessions.Where(session =>
            session.StudyId == null
                ? caller.IsAdministrator
                : session.Study!.Members.Any(member => member.Id == caller.Id)
        );

    public static async Task<T> RequireAsync<T>(
        this IQueryable<T> visible,
        System.Linq.Expressions.Expression<Func<T, bool>> match,
        string what
    ) => await visible.SingleOrDefaultAsync(match) ?? throw new NotFoundException(what);
}
