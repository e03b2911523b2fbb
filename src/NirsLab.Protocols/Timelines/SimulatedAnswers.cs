namespace NirsLab.Protocols.Timelines;

/// <summary>The simulated subject's key presses. It errs, and slows down, with effort.</summary>
internal static class SimulatedAnswers
{
    private const double LapseRate = 0.02;
    private const double ErrorRateAtFullEffort = 0.2;

    /// <summary>The timeline with every answer drawn, and each self-paced page given the time that the subject takes over it.</summary>
    public static Timeline AddTo(Timeline timeline, int seed)
    {
        var random = new SeededRandom(~seed);
        return new Timeline([
            .. timeline.Periods.Select(period =>
                period.IsSelfPaced
                    ? period with
                    {
                        IsSelfPaced = false,
                        DurationSeconds = Math.Round(
                            random.Between(2, 5) * (period.Kind == PeriodKind.Break ? 3 : 1),
                            3
                        ),
                        SimulatedRating = 1 + (period.Cue.Scale is { } scale ? random.Below(scale.Levels) : null),
                    }
                    : period with
                    {
                        Stimuli =
                        [
                            .. period.Stimuli.Select(stimulus =>
                                stimulus with
                                {
                                    SimulatedAnswer = Draw(stimulus, period.Task?.Effort ?? 1, random),
                                }
                            ),
                        ],
                    }
            ),
        ]);
    }

    private static Answer? Draw(Stimulus stimulus, double effort, SeededRandom random)
    {
        var reactionSeconds = Math.Round(
            (stimulus.Answering == Answering.Tile ? 3 : 1)
                * (0.35 + (0.25 * effort))
                * Math.Exp(random.Between(-0.3, 0.5)),
            3
        );
        if (random.Between(0, 1) < LapseRate || reactionSeconds >= stimulus.WindowSeconds)
        {
            return null;
        }

        var errs = random.Between(0, 1) < ErrorRateAtFullEffort * effort * effort;
        return new Answer(errs ? WrongAnswer(stimulus) : stimulus.Expected, reactionSeconds);
    }

    private static int WrongAnswer(Stimulus stimulus) =>
        stimulus switch
        {
            { TargetAnswer: { } target } when target != stimulus.Expected => target,
            { TargetAnswer: not null, Cue.Tiles: { } tiles } => tiles.ToList().IndexOf(TileColour.Dark),
            { Cue.Tiles: { } tiles } => (stimulus.Expected + 1) % tiles.Count,
            _ => 1 - stimulus.Expected,
        };
}
