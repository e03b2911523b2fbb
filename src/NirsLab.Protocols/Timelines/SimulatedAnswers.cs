namespace NirsLab.Protocols.Timelines;

/// <summary>Draws the simulated subject's key presses. With more effort it errs more and slows down.</summary>
public static class SimulatedAnswers
{
    private const double LapseRate = 0.02;
    private const double ErrorRateAtFullEffort = 0.2;
    private const double EffortlessReactionSeconds = 0.35;
    private const double SlowingAtFullEffortSeconds = 0.25;
    private const double TileSlowdown = 3;
    private const double BreakSlowdown = 3;
    private const double MinPageSeconds = 2;
    private const double MaxPageSeconds = 5;
    private const double MinLogScatter = -0.3;
    private const double MaxLogScatter = 0.5;

    /// <summary>
    /// Returns the timeline with every answer drawn, and each self-paced page given the time that the subject takes
    /// over it.
    /// </summary>
    public static Timeline AddTo(Timeline timeline, int seed)
    {
        // The seed's bits are inverted, so that the answers do not reuse the numbers that drew the timeline.
        var random = new SeededRandom(~seed);
        var periods = new List<Period>();
        foreach (var period in timeline.Periods)
        {
            periods.Add(period.IsSelfPaced ? AnswerPage(period, random) : AnswerStimuli(period, random));
        }

        return new Timeline(periods);
    }

    private static Period AnswerPage(Period page, SeededRandom random)
    {
        var slowdown = page.Kind == PeriodKind.Break ? BreakSlowdown : 1;
        var seconds = Math.Round(random.Between(MinPageSeconds, MaxPageSeconds) * slowdown, digits: 3);
        int? rating = page.Cue.Scale is { } scale ? 1 + random.Below(scale.Levels) : null;
        return page with { IsSelfPaced = false, DurationSeconds = seconds, SimulatedRating = rating };
    }

    private static Period AnswerStimuli(Period period, SeededRandom random)
    {
        var effort = period.Task?.Effort ?? 1;
        var stimuli = new List<Stimulus>();
        foreach (var stimulus in period.Stimuli)
        {
            stimuli.Add(stimulus with { SimulatedAnswer = Draw(stimulus, effort, random) });
        }

        return period with
        {
            Stimuli = stimuli,
        };
    }

    private static Answer? Draw(Stimulus stimulus, double effort, SeededRandom random)
    {
        var slowdown = stimulus.Answering == Answering.Tile ? TileSlowdown : 1;
        var typicalSeconds = slowdown * (EffortlessReactionSeconds + (SlowingAtFullEffortSeconds * effort));
        var scatter = Math.Exp(random.Between(MinLogScatter, MaxLogScatter));
        var reactionSeconds = Math.Round(typicalSeconds * scatter, digits: 3);
        if (random.Between(0, 1) < LapseRate || reactionSeconds >= stimulus.WindowSeconds)
        {
            return null;
        }

        var errs = random.Between(0, 1) < ErrorRateAtFullEffort * effort * effort;
        return new Answer(errs ? WrongAnswer(stimulus) : stimulus.Expected, reactionSeconds);
    }

    private static int WrongAnswer(Stimulus stimulus)
    {
        // A non-target is mistaken for a target.
        if (stimulus.TargetAnswer is { } target && target != stimulus.Expected)
        {
            return target;
        }

        // Of the two keys, the other one is pressed.
        if (stimulus.Cue?.Tiles is not { } tiles)
        {
            return 1 - stimulus.Expected;
        }

        // A target is missed by pressing the dark tile. In a task without targets, the next tile is pressed.
        var isTarget = stimulus.TargetAnswer is not null;
        return isTarget ? tiles.ToList().IndexOf(TileColour.Dark) : (stimulus.Expected + 1) % tiles.Count;
    }
}
