using NirsLab.Protocols.Timelines;

namespace NirsLab.Protocols.Scoring;

/// <summary>Records a stimulus that the subject saw, and what they did.</summary>
/// <param name="Answer">Null when no answer came in time.</param>
public sealed record Response(int Expected, int? TargetAnswer, Answer? Answer, int Points)
{
    [System.Text.Json.Serialization.JsonIgnore]
    public bool IsCorrect => Answer?.Value == Expected;

    public static Response To(Stimulus stimulus, Answer? answer)
    {
        var isCorrect = answer?.Value == stimulus.Expected;
        var points = isCorrect ? stimulus.Points?.Correct : stimulus.Points?.Wrong;
        return new Response(stimulus.Expected, stimulus.TargetAnswer, answer, points ?? 0);
    }
}
