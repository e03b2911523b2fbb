using NirsLab.Analysis.Groups;
using NirsLab.Analysis.Maps;

namespace NirsLab.Web.Features.Studies;

/// <summary>The block averages of one protocol's sessions, pooled within each subject.</summary>
internal sealed class GroupResponses
{
    /// <summary>About the distance between neighbouring pairs.</summary>
    private const double SamePlaceMm = 20;

    private readonly ILookup<string, (string Subject, ConditionResponse Response)> _byCondition;

    public GroupResponses(
        IReadOnlyList<SessionResponses> sessions,
        IEnumerable<(NumberedSession Source, string Reason)> unreadable
    )
    {
        Sessions =
        [
            .. sessions
                .GroupBy(session => session.Probe)
                .MaxBy(same => (same.DistinctBy(session => session.Source.Subject).Count(), same.Count()))
                ?.AsEnumerable()
                ?? [],
        ];
        LeftOut =
        [
            .. unreadable,
            .. sessions
                .Except(Sessions)
                .Select(session =>
                    (session.Source, "Its pairs or its unit differ from those of the sessions that are averaged.")
                ),
        ];
        _byCondition = (
            from session in Sessions
            from condition in session.Conditions
            group condition.Value by (Condition: condition.Key, session.Source.Subject) into own
            let pooled = ConditionResponse.Pool([.. own])
            where pooled.Pairs.Any()
            select (own.Key.Condition, own.Key.Subject, Response: pooled)
        ).ToLookup(own => own.Condition, own => (own.Subject, own.Response));
        Conditions =
        [
            .. _byCondition
                .OrderByDescending(own => own.Count())
                .ThenBy(own => own.Key, StringComparer.Ordinal)
                .Select(own => own.Key),
        ];
        Pairs =
        [
            .. _byCondition
                .SelectMany(own => own)
                .SelectMany(own => own.Response.Pairs)
                .Distinct()
                .OrderBy(pair => (pair.Source, pair.Detector)),
        ];
        Layout = Sessions is [var first, ..] ? HeadLayout.Of(first.Montage, first.Pairs) : null;
    }

    public IReadOnlyList<SessionResponses> Sessions { get; }

    public IReadOnlyList<(NumberedSession Source, string Reason)> LeftOut { get; }

    /// <summary>The one that most subjects have comes first.</summary>
    public IReadOnlyList<string> Conditions { get; }

    /// <summary>The long pairs that anyone has unmasked.</summary>
    public IReadOnlyList<OptodePair> Pairs { get; }

    public HeadLayout? Layout { get; }

    public string Unit => Sessions[0].Unit;

    /// <summary>Pairs are matched by name, which misleads if the optodes were elsewhere.</summary>
    public bool PlacesDiffer =>
        Sessions.Any(session =>
            session.Montage.Sources.Any(source =>
                source.PositionMm is { } here
                && Sessions[0].Montage.Source(source.Index)?.PositionMm is { } there
                && here.DistanceTo(there) > SamePlaceMm
            )
        );

    public List<(string Subject, ConditionResponse Response)> Subjects(string condition) =>
        [.. _byCondition[condition]];

    public List<(string Subject, ConditionResponse First, ConditionResponse Second)> Paired(
        string first,
        string second
    ) =>
        [
            .. _byCondition[first]
                .Join(
                    _byCondition[second],
                    one => one.Subject,
                    other => other.Subject,
                    (one, other) => (one.Subject, one.Response, other.Response)
                ),
        ];
}
