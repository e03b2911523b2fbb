using MathNet.Numerics.Distributions;
using NirsLab.Protocols.Timelines;

namespace NirsLab.Protocols.Scoring;

/// <summary>A stimulus that the subject saw, and what they did.</summary>
/// <param name="Answer">Null when no answer came in time.</param>
internal sealed record Response(int Expected, int? TargetAnswer, Answer? Answer, int Points)
{
    [System.Text.Json.Serialization.JsonIgnore]
    public bool IsCorrect => Answer?.Value == Expected;

    public static Response To(Stimulus stimulus, Answer? answer) =>
        new(
            stimulus.Expected,
            stimulus.TargetAnswer,
            answer,
            (answer?.Value == stimulus.Expected ? stimulus.Points?.Correct : stimulus.Points?.Wrong) ?? 0
        );
}

/// <param name="Hits">Targets that were answered as targets. No answer is a miss, but never a false alarm.</param>
/// <param name="MeanReactionSeconds">Of the correct answers.</param>
internal sealed record Score(
    int Stimuli,
    int Correct,
    int Unanswered,
    int Targets,
    int Hits,
    int NonTargets,
    int FalseAlarms,
    double? MeanReactionSeconds,
    int Points
)
{
    /// <summary>z(hit rate) − z(false-alarm rate), with half a count added to each cell so that a perfect run is finite (Hautus 1995).</summary>
    public double? DPrime => Targets > 0 && NonTargets > 0 ? Z(Hits, Targets) - Z(FalseAlarms, NonTargets) : null;

    public static Score Of(IReadOnlyCollection<Response> responses)
    {
        var targets = responses.Where(response => response.TargetAnswer == response.Expected).ToList();
        var nonTargets = responses
            .Where(response => response.TargetAnswer is { } target && target != response.Expected)
            .ToList();
        return new Score(
            responses.Count,
            responses.Count(response => response.IsCorrect),
            responses.Count(response => response.Answer is null),
            targets.Count,
            targets.Count(response => response.IsCorrect),
            nonTargets.Count,
            nonTargets.Count(response => response.Answer?.Value == response.TargetAnswer),
            responses.Where(response => response.IsCorrect).Average(response => response.Answer?.ReactionSeconds),
            responses.Sum(response => response.Points)
        );
    }

    private static double Z(int count, int total) => Normal.InvCDF(0, 1, (count + 0.5) / (total + 1));
}
