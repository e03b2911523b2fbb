using Microsoft.EntityFrameworkCore;
using NirsLab.Lab.Search;

namespace NirsLab.Lab.Sessions;

/// <summary>The criteria by which sessions are searched. A criterion that is null matches every session.</summary>
/// <param name="Search">Words that must all occur somewhere in the session's row.</param>
/// <param name="From">The first day, in UTC.</param>
/// <param name="To">The last day, in UTC.</param>
/// <param name="Quality">Either "good" or "poor".</param>
/// <param name="Review">The name of a <see cref="ReviewState"/>, in any letter case.</param>
public sealed record SessionFilter(
    string? Search = null,
    int? Study = null,
    int? Subject = null,
    string? Protocol = null,
    string? Operator = null,
    DateOnly? From = null,
    DateOnly? To = null,
    string? Quality = null,
    string? Review = null
)
{
    /// <summary>A session counts as good if at least this share of its signal is usable.</summary>
    public const double GoodQuality = 0.8;

    public IQueryable<Session> Apply(IQueryable<Session> sessions)
    {
        var review = ParseReview();
        var fromUtc = From?.ToDateTime(TimeOnly.MinValue);
        var toUtc = To?.ToDateTime(TimeOnly.MaxValue);
        sessions = WithQuality(sessions);
        foreach (var pattern in SearchWords.Patterns(Search))
        {
            sessions = Containing(sessions, pattern);
        }

        return sessions
            .Where(session => Study == null || session.StudyId == Study)
            .Where(session => Subject == null || session.SubjectId == Subject)
            .Where(session => Protocol == null || (session.ProtocolName ?? "") == Protocol)
            .Where(session => Operator == null || session.OperatorName == Operator)
            .Where(session => fromUtc == null || session.StartedUtc >= fromUtc)
            .Where(session => toUtc == null || session.StartedUtc <= toUtc)
            .Where(session => review == null || session.Review == review);
    }

    // The state is stored as text, and the double cast lets the query treat it as such.
    private static IQueryable<Session> Containing(IQueryable<Session> sessions, string pattern) =>
        sessions.Where(session =>
            EF.Functions.Like(session.Id, pattern, SearchWords.Escape)
            || EF.Functions.Like(session.Subject!.Code, pattern, SearchWords.Escape)
            || EF.Functions.Like(session.Study!.Name, pattern, SearchWords.Escape)
            || EF.Functions.Like(session.Rig!.Name, pattern, SearchWords.Escape)
            || EF.Functions.Like(session.ProtocolName, pattern, SearchWords.Escape)
            || EF.Functions.Like(session.Source, pattern, SearchWords.Escape)
            || EF.Functions.Like(session.OperatorName, pattern, SearchWords.Escape)
            || EF.Functions.Like(session.Remarks, pattern, SearchWords.Escape)
            || EF.Functions.Like((string)(object)session.State, pattern, SearchWords.Escape)
        );

    private ReviewState? ParseReview()
    {
        if (Review is null)
        {
            return null;
        }

        // Parsing alone would also take numbers, and lists of names.
        var isName = Enum.GetNames<ReviewState>().Contains(Review, StringComparer.OrdinalIgnoreCase);
        if (!isName)
        {
            throw new InputException("The review state is unreviewed, approved or flagged.");
        }

        return Enum.Parse<ReviewState>(Review, ignoreCase: true);
    }

    private IQueryable<Session> WithQuality(IQueryable<Session> sessions) =>
        Quality switch
        {
            null => sessions,
            "good" => sessions.Where(session => session.Quality >= GoodQuality),
            "poor" => sessions.Where(session => session.Quality < GoodQuality),
            _ => throw new InputException("The quality is good or poor."),
        };
}

/// <summary>
/// The values that someone can filter by, which are those that occur in the sessions that they may see.
/// </summary>
public sealed record SessionFacets(List<Subject> Subjects, List<string> Protocols, List<string> Operators);
