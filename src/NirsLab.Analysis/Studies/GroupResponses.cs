using NirsLab.Analysis.Groups;
using NirsLab.Signal.Layouts;

namespace NirsLab.Analysis.Studies;

/// <summary>One subject's response to one condition, pooled over their sessions.</summary>
public sealed record SubjectResponse(string Subject, string Condition, ConditionResponse Response);

/// <summary>One subject's responses to the two conditions that are being compared.</summary>
public sealed record PairedResponse(string Subject, ConditionResponse First, ConditionResponse Second);

/// <summary>The block averages of one protocol's sessions, pooled within each subject.</summary>
public sealed class GroupResponses
{
    // This is about the distance between neighbouring pairs.
    private const double SamePositionMm = 20;

    private readonly ILookup<string, SubjectResponse> _byCondition;

    private GroupResponses(
        List<SessionResponses> sessions,
        List<LeftOutSession> leftOut,
        List<SubjectResponse> responses
    )
    {
        Sessions = sessions;
        LeftOut = leftOut;
        _byCondition = responses.ToLookup(response => response.Condition);
        Conditions =
        [
            .. _byCondition
                .OrderByDescending(subjects => subjects.Count())
                .ThenBy(subjects => subjects.Key, StringComparer.Ordinal)
                .Select(subjects => subjects.Key),
        ];

        var usablePairs = responses.SelectMany(subject => subject.Response.Pairs).Distinct();
        Pairs = [.. usablePairs.OrderBy(pair => (pair.Source, pair.Detector))];
        Layout = sessions.Count > 0 ? HeadLayout.Of(sessions[0].Montage, sessions[0].Pairs) : null;
    }

    /// <summary>The sessions that are averaged.</summary>
    public IReadOnlyList<SessionResponses> Sessions { get; }

    public IReadOnlyList<LeftOutSession> LeftOut { get; }

    /// <summary>The conditions, starting with the one that most subjects have.</summary>
    public IReadOnlyList<string> Conditions { get; }

    /// <summary>The long pairs that are usable in at least one subject.</summary>
    public IReadOnlyList<OptodePair> Pairs { get; }

    public HeadLayout? Layout { get; }

    public string Unit => Sessions[0].Unit;

    /// <summary>
    /// Whether some session had its optodes elsewhere than the first. Pairs are matched by name, which then misleads.
    /// </summary>
    public bool PositionsDiffer =>
        Sessions.SelectMany(session => session.Montage.Sources).Any(IsElsewhereInFirstSession);

    /// <summary>Pools the sessions of the probe that most subjects wore, and leaves the others out.</summary>
    /// <param name="unusable">The sessions that gave no average at all.</param>
    public static GroupResponses Pool(IReadOnlyList<SessionResponses> sessions, IEnumerable<LeftOutSession> unusable)
    {
        const string OtherProbe = "Its pairs or its unit differ from those of the sessions that are averaged.";
        var averaged = WithCommonestProbe(sessions);
        var withOtherProbe = sessions.Except(averaged).Select(session => new LeftOutSession(session.Key, OtherProbe));
        return new GroupResponses(averaged, [.. unusable, .. withOtherProbe], PoolWithinSubjects(averaged));
    }

    /// <summary>Returns the response of each subject who has this condition.</summary>
    public List<SubjectResponse> Subjects(string condition) => [.. _byCondition[condition]];

    /// <summary>Returns the responses of each subject who has both conditions.</summary>
    public List<PairedResponse> Paired(string firstCondition, string secondCondition)
    {
        var paired =
            from first in _byCondition[firstCondition]
            join second in _byCondition[secondCondition] on first.Subject equals second.Subject
            select new PairedResponse(first.Subject, first.Response, second.Response);
        return [.. paired];
    }

    private static List<SessionResponses> WithCommonestProbe(IReadOnlyList<SessionResponses> sessions)
    {
        // Subjects count first, and the number of sessions breaks a tie.
        var commonest = sessions
            .GroupBy(session => session.ProbeSignature)
            .MaxBy(alike => (CountSubjects(alike), alike.Count()));
        return commonest?.ToList() ?? [];
    }

    private static int CountSubjects(IEnumerable<SessionResponses> sessions) =>
        sessions.DistinctBy(session => session.Key.Subject).Count();

    private static List<SubjectResponse> PoolWithinSubjects(List<SessionResponses> sessions)
    {
        var bySubjectAndCondition =
            from session in sessions
            from condition in session.Conditions
            group condition.Value by (session.Key.Subject, Condition: condition.Key);

        var responses = new List<SubjectResponse>();
        foreach (var alike in bySubjectAndCondition)
        {
            var pooled = ConditionResponse.Pool([.. alike]);
            if (pooled.Pairs.Any())
            {
                responses.Add(new SubjectResponse(alike.Key.Subject, alike.Key.Condition, pooled));
            }
        }

        return responses;
    }

    private bool IsElsewhereInFirstSession(Optode source)
    {
        var inFirstSession = Sessions[0].Montage.Source(source.Index);
        if (source.PositionMm is not { } position || inFirstSession?.PositionMm is not { } firstPosition)
        {
            return false;
        }

        return position.DistanceTo(firstPosition) > SamePositionMm;
    }
}
