using NirsLab.Analysis.Groups;
using NirsLab.Analysis.Sessions;
using NirsLab.Signal;

namespace NirsLab.Analysis.Studies;

/// <summary>One session's block averages. It holds no samples, so that a whole study fits in memory.</summary>
/// <param name="Masked">The names of the pairs that were rejected.</param>
/// <param name="Conditions">The response to each condition, by its label.</param>
public sealed record SessionResponses(
    SessionKey Key,
    Montage Montage,
    IReadOnlyList<OptodePair> Pairs,
    string Unit,
    IReadOnlySet<string> Masked,
    IReadOnlyDictionary<string, ConditionResponse> Conditions
)
{
    /// <summary>The unit and the pairs as one text. Only sessions that agree in it can be averaged together.</summary>
    public string ProbeSignature
    {
        get
        {
            var orderedPairs = Pairs.OrderBy(pair => (pair.Source, pair.Detector));
            return $"{Unit} {string.Join(' ', orderedPairs)}";
        }
    }

    /// <summary>Averages each condition of a session, after the default pipeline.</summary>
    /// <exception cref="InputException">The session has nothing that could be averaged.</exception>
    public static SessionResponses Of(SessionKey key, SessionData session, CancellationToken cancellation)
    {
        var recording = session.Recording;
        if (!recording.Main.Info.IsOptical)
        {
            throw new InputException("It has no fNIRS.");
        }

        if (recording.Markers.Count == 0)
        {
            throw new InputException("It has no trials.");
        }

        var hemoglobin = Pipeline.Review(recording.Main.Info).Apply(recording.Main, recording.Montage);
        var pairs = hemoglobin.Info.Pairs();
        var rejectedSites = ChannelRejection.Of(session).RejectedSites;
        var masked = rejectedSites.Intersect(pairs.Select(pair => $"{pair}")).ToHashSet();

        var conditions = new Dictionary<string, ConditionResponse>();
        foreach (var trials in recording.Markers.GroupBy(marker => marker.Label))
        {
            cancellation.ThrowIfCancellationRequested();
            conditions[trials.Key] = ConditionResponse.Of(hemoglobin, recording.Montage, [.. trials], masked);
        }

        RequireAnyResponse(conditions.Values);
        return new SessionResponses(
            key,
            recording.Montage,
            pairs,
            hemoglobin.Info.Channels[0].Unit,
            masked,
            conditions
        );
    }

    private static void RequireAnyResponse(IReadOnlyCollection<ConditionResponse> responses)
    {
        if (responses.Any(response => response.Pairs.Any()))
        {
            return;
        }

        if (responses.Any(response => response.TrialCount > 0))
        {
            throw new InputException("Every long pair is masked.");
        }

        throw new InputException("No trial is whole, with 5 s of signal before it and its response after it.");
    }
}
