using Microsoft.EntityFrameworkCore;

namespace NirsLab.Web.Features.Sessions;

/// <summary>What to find sessions by. Whatever is null does not narrow the list.</summary>
/// <param name="Quality"><c>good</c> or <c>poor</c>.</param>
/// <param name="Review">A <see cref="ReviewState"/>.</param>
internal sealed record SessionFilter(
    string? Search = null, int? Study = null, int? Subject = null, string? Protocol = null, string? Operator = null, DateOnly? From = null, DateOnly? To = null, string? Quality = null, string? Review = null)
{
    public const double GoodQuality = 0.8;
    private const int MostSearchWords = 10;

    public IQueryable<Session> Apply(IQueryable<Session> sessions)
    {
        var (from, to) = (From?.ToDateTime(TimeOnly.MinValue), To?.ToDateTime(TimeOnly.MaxValue));
        ReviewState? review = Review is null ? null : Enum.TryParse<ReviewState>(Review, ignoreCase: true, out var known) ? known : throw new InputException("The review state is unreviewed, approved or flagged.");
        sessions = Quality switch
        {
            null => sessions,
            "good" => sessions.Where(session => session.Quality >= GoodQuality),
            "poor" => sessions.Where(session => session.Quality < GoodQuality),
            _ => throw new InputException("The quality is good or poor."),
        };
        return (Search ?? "").Split(' ', StringSplitOptions.RemoveEmptyEntries).Take(MostSearchWords).Aggregate(sessions, Containing).Where(session =>
            (Study == null || session.StudyId == Study) && (Subject == null || session.SubjectId == Subject) && (Protocol == null || (session.ProtocolName ?? "") == Protocol)
            && (Operator == null || session.OperatorName == Operator) && (from == null || session.StartedUtc >= from) && (to == null || session.StartedUtc <= to) && (review == null || session.Review == review));
    }

    private static IQueryable<Session> Containing(IQueryable<Session> sessions, string word)
    {
        var pattern = $"%{string.Concat(word.Select(letter => letter is '%' or '_' or '\\' ? $"\\{letter}" : $"{letter}"))}%";
        return sessions.Where(session => EF.Functions.Like(
            session.Id + " " + session.Subject!.Code + " " + session.Study!.Name + " " + session.Rig!.Name + " " + session.ProtocolName + " "
                + session.Source + " " + session.OperatorName + " " + session.Remarks + " " + (string)(object)session.State,
            pattern,
            "\\"));
    }
}

/// <summary>The values that occur in the sessions that someone may see.</summary>
internal sealed record SessionFacets(List<Subject> Subjects, List<string> Protocols, List<string> Operators);
