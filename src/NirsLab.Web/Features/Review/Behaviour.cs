using NirsLab.Protocols.Scoring;
using NirsLab.Storage.Sessions;

namespace NirsLab.Web.Features.Review;

/// <summary>A session's answers, scored.</summary>
internal sealed record Behaviour(
    Score Overall,
    IReadOnlyList<(string Condition, Score Score)> ByCondition,
    bool HasPoints
)
{
    public string Summary =>
        string.Join(
            ", ",
            new[]
            {
                $"{Overall.Correct} of {Overall.Stimuli} correct",
                Overall.Targets > 0
                    ? $"{Overall.Hits} of {Overall.Targets} hits, {Shell.Wording.Count(Overall.FalseAlarms, "false alarm")}"
                    : null,
                Overall.DPrime is { } dPrime ? $"d′ {dPrime:0.00}" : null,
                HasPoints ? $"{Overall.Points} points" : null,
            }.OfType<string>()
        );

    public static Behaviour Of(IEnumerable<SessionEvent> events)
    {
        var responses = events.OfType<ResponseEvent>().ToList();
        return new Behaviour(
            Score.Of([.. responses.Select(entry => entry.Response)]),
            [
                .. responses
                    .GroupBy(entry => entry.Condition, entry => entry.Response)
                    .OrderBy(group => group.Key, StringComparer.Ordinal)
                    .Select(group => (group.Key, Score.Of([.. group]))),
            ],
            responses.Exists(entry => entry.Response.Points != 0)
        );
    }
}
