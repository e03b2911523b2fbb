using System.ComponentModel;
using Microsoft.AspNetCore.Mvc;
using NirsLab.Lab.Sessions;

namespace NirsLab.Web.Api;

/// <summary>The query parameters by which the API's list of sessions can be narrowed.</summary>
internal sealed record SessionQuery(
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
    public SessionFilter ToFilter() => new(Search, Study, Subject, Protocol, Operator, From, To, Quality, Review);
}
