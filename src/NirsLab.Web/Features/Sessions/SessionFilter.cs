using System.ComponentModel;
using Microsoft.AspNetCore.Mvc;
using Microsoft.EntityFrameworkCore;
using NirsLab.Web.Shell;

namespace NirsLab.Web.Features.Sessions;

/// <summary>What to find sessions by. Whatever is null does not narrow the list.</summary>
internal sealed record SessionFilter(
    [property: FromQuery(Name = "search"), Description("Words that must all occur")] string? Search = null,
    [property: FromQuery(Name = "study"), Description("A study's id")] int? Study = null,
    [property: FromQuery(Name = "subject"), Description("A subject's id")] int? Subject = null,
    [property: FromQuery(Name = "protocol"), Description("A protocol's name")] string? Protocol = null,
    [property: FromQuery(Name = "operator"), Description("A user name")] string? Operator = null,
    [property: FromQuery(Name = "from"), Description("The first day, in UTC")] DateOnly? From = null,
    [property: FromQuery(Name = "to"), Description("The last day, in UTC")] DateOnly? To = null,
    [property: FromQuery(Name = "quality"), Description("good or poor")] string? Quality = null,
    [property: FromQuery(Name = "review"), Description("unreviewed, approved or flagged")] string? Review = null
)
{
    public const double GoodQuality = 0.8;

    public IQueryable<Session> Apply(IQueryable<Session> sessions)
    {
        var from = From?.ToDateTime(TimeOnly.MinValue);
        var to = To?.ToDateTime(TimeOnly.MaxValue);
        ReviewState? review =
            Review is null ? null
            : Enum.TryParse<ReviewState>(Review, ignoreCase: true, out var known) ? known
            : throw new InputException("The review state is unreviewed, approved or flagged.");
        sessions = Quality switch
        {
            null => sessions,
            "good" => sessions.Where(session => session.Quality >= GoodQuality),
            "poor" => sessions.Where(session => session.Quality < GoodQuality),
            _ => throw new InputException("The quality is good or poor."),
        };
        return SearchWords
            .Patterns(Search)
            .Aggregate(sessions, Containing)
            .Where(session =>
                (Study == null || session.StudyId == Study)
                && (Subject == null || session.SubjectId == Subject)
                && (Protocol == null || (session.ProtocolName ?? "") == Protocol)
                && (Operator == null || session.OperatorName == Operator)
                && (from == null || session.StartedUtc >= from)
                && (to == null || session.StartedUtc <= to)
                && (review == null || session.Review == review)
            );
    }

    private static IQueryable<Session> Containing(IQueryable<Session> sessions, string pattern) =>
        sessions.Where(session =>
            EF.Functions.Like(
                session.Id
                    + " "
                    + session.Subject!.Code
                    + " "
                    + session.Study!.Name
                    + " "
                    + session.Rig!.Name
                    + " "
                    + session.ProtocolName
                    + " "
                    + session.Source
                    + " "
                    + session.OperatorName
                    + " "
                    + session.Remarks
                    + " "
                    + (string)(object)session.State,
                pattern,
                SearchWords.Escape
            )
        );
}

/// <summary>The values that occur in the sessions that someone may see.</summary>
internal sealed record SessionFacets(List<Subject> Subjects, List<string> Protocols, List<string> Operators);
