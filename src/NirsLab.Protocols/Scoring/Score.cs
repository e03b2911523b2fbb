using MathNet.Numerics.Distributions;

namespace NirsLab.Protocols.Scoring;

/// <summary>Sums up a subject's responses.</summary>
/// <param name="Hits">
/// Targets that were answered as targets. An unanswered target is a miss, and an unanswered non-target is not a false
/// alarm.
/// </param>
/// <param name="MeanReactionSeconds">The mean reaction time of the correct answers.</param>
public sealed record Score(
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
    /// <summary>
    /// This is z(hit rate) − z(false-alarm rate), with half a count added to each cell so that a perfect score is
    /// finite (Hautus 1995).
    /// </summary>
    public double? DPrime => Targets > 0 && NonTargets > 0 ? Z(Hits, Targets) - Z(FalseAlarms, NonTargets) : null;

    public static Score Of(IReadOnlyCollection<Response> responses)
    {
        var targets = responses.Where(response => response.TargetAnswer == response.Expected).ToList();
        var nonTargets = responses
            .Where(response => response.TargetAnswer is { } target && target != response.Expected)
            .ToList();
        var correct = responses.Where(response => response.IsCorrect).ToList();
        return new Score(
            Stimuli: responses.Count,
            Correct: correct.Count,
            Unanswered: responses.Count(response => response.Answer is null),
            Targets: targets.Count,
            Hits: targets.Count(response => response.IsCorrect),
            NonTargets: nonTargets.Count,
            FalseAlarms: nonTargets.Count(response => response.Answer?.Value == response.TargetAnswer),
            MeanReactionSeconds: correct.Average(response => response.Answer?.ReactionSeconds),
            Points: responses.Sum(response => response.Points)
        );
    }

    private static double Z(int count, int total) => Normal.InvCDF(0, 1, (count + 0.5) / (total + 1));
}
