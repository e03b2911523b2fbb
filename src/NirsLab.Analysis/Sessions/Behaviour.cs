using NirsLab.Analysis.Events;
using NirsLab.Protocols.Scoring;

namespace NirsLab.Analysis.Sessions;

/// <summary>The scores of a session's answers, overall and for each condition.</summary>
/// <param name="HasPoints">Whether any answer won or lost points.</param>
public sealed record Behaviour(
    Score Overall,
    IReadOnlyList<(string Condition, Score Score)> ByCondition,
    bool HasPoints
)
{
    /// <summary>The overall score in words, such as "18 of 20 correct, d′ 2.10".</summary>
    public string Summary
    {
        get
        {
            List<string> parts = [$"{Overall.Correct} of {Overall.Stimuli} correct"];
            if (Overall.Targets > 0)
            {
                parts.Add($"{Overall.Hits} of {Overall.Targets} hits");
                parts.Add(Wording.Count(Overall.FalseAlarms, "false alarm"));
            }

            if (Overall.DPrime is { } dPrime)
            {
                parts.Add($"d′ {dPrime:0.00}");
            }

            if (HasPoints)
            {
                parts.Add($"{Overall.Points} points");
            }

            return string.Join(", ", parts);
        }
    }

    public static Behaviour Of(IEnumerable<SessionEvent> events)
    {
        var answered = events.OfType<ResponseEvent>().ToList();
        var overall = Score.Of([.. answered.Select(entry => entry.Response)]);
        var byCondition = answered
            .GroupBy(entry => entry.Condition, entry => entry.Response)
            .OrderBy(responses => responses.Key, StringComparer.Ordinal)
            .Select(responses => (responses.Key, Score.Of([.. responses])));
        var hasPoints = answered.Exists(entry => entry.Response.Points != 0);
        return new Behaviour(overall, [.. byCondition], hasPoints);
    }
}
