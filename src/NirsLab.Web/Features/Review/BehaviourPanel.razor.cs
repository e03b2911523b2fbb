using Microsoft.AspNetCore.Components;
using NirsLab.Analysis.Events;
using NirsLab.Analysis.Sessions;
using NirsLab.Protocols.Scoring;

namespace NirsLab.Web.Features.Review;

/// <summary>Shows the scores of a session's answers, and its ratings. It shows nothing if there were neither.</summary>
public sealed partial class BehaviourPanel
{
    private const string Unknown = "–";

    private Behaviour _behaviour = null!;
    private List<RatingRow> _ratings = [];

    [Parameter, EditorRequired]
    public IReadOnlyList<SessionEvent> Events { get; set; } = [];

    private bool HasSimulatedAnswers =>
        Events.Any(entry => entry is ResponseEvent { Simulated: true } or RatingEvent { Simulated: true });

    protected override void OnParametersSet()
    {
        _behaviour = Behaviour.Of(Events);
        var answersByQuestion = Events
            .OfType<RatingEvent>()
            .GroupBy(rating => (rating.Question, rating.Levels), rating => rating.Value);
        _ratings =
        [
            .. answersByQuestion.Select(answers => new RatingRow(
                answers.Key.Question,
                answers.Key.Levels,
                string.Join(", ", answers)
            )),
        ];
    }

    private static string Fraction(int count, int total) => total > 0 ? $"{count} of {total}" : Unknown;

    private static string DPrimeOf(Score score) => score.DPrime is { } dPrime ? $"{dPrime:0.00}" : Unknown;

    private static string ReactionTimeOf(Score score) =>
        score.MeanReactionSeconds is { } seconds ? $"{seconds * 1000:0} ms" : Unknown;

    private sealed record RatingRow(string Question, int Levels, string Answers);
}
