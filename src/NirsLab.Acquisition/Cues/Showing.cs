using NirsLab.Protocols.Scoring;
using NirsLab.Protocols.Timelines;

namespace NirsLab.Acquisition.Cues;

/// <summary>One placing of a period, with what the screen has said of it, and the events that follow from the two.</summary>
internal sealed class Showing(ScheduledPeriod placed)
{
    private readonly Dictionary<int, double> _stimulusOnsets = [];
    private readonly Dictionary<int, (int Value, double Seconds)> _answers = [];
    private readonly Dictionary<int, Guid> _eventIds = [];
    private double? _onset;
    private double? _end;
    private (int? Rating, double Seconds)? _continued;

    public ScheduledPeriod Placed { get; set; } = placed;

    /// <summary>Whether a screen had been connected by the time that this was on, so that its silence means something.</summary>
    public bool ScreenExpected { get; set; }

    public double EndSeconds =>
        double.IsFinite(Placed.OnsetSeconds) ? Placed.EndSeconds : PlannedOnset + Period.DurationSeconds;

    private Period Period => Placed.Period;

    // A screen that was cut off may have gone on to a period that the server never gave a time.
    private double PlannedOnset =>
        double.IsFinite(Placed.OnsetSeconds) ? Placed.OnsetSeconds : _onset ?? double.PositiveInfinity;

    /// <summary>The first report of each thing counts, so one that is sent twice changes nothing.</summary>
    public void Take(ScreenReport report)
    {
        switch (report)
        {
            case { Kind: ReportKind.Onset, Stimulus: { } stimulus }:
                _stimulusOnsets.TryAdd(stimulus, report.Seconds);
                break;
            case { Kind: ReportKind.Onset }:
                _onset ??= report.Seconds;
                break;
            case { Kind: ReportKind.End } when report.Seconds >= _onset:
                _end ??= report.Seconds;
                break;
            case { Kind: ReportKind.Answer, Stimulus: { } stimulus, Value: { } value }:
                _answers.TryAdd(stimulus, (value, report.Seconds));
                break;
            case { Kind: ReportKind.Continue }:
                _continued ??= (report.Value, report.Seconds);
                break;
            default:
                break;
        }
    }

    /// <param name="overdueBefore">A report of anything before this time should have come by now.</param>
    public IEnumerable<SessionEvent> Events(double nowSeconds, double overdueBefore, bool simulated)
    {
        if (!double.IsFinite(PlannedOnset))
        {
            yield break;
        }

        if (Period is { Kind: PeriodKind.Task, Condition: { } condition, Trial: { } trial })
        {
            yield return Cue(condition, trial, overdueBefore);
            foreach (var (index, stimulus) in Period.Stimuli.Index())
            {
                var planned = PlannedOnset + stimulus.OffsetSeconds;
                var onset = _stimulusOnsets.GetValueOrDefault(index, planned);
                if ((simulated ? Simulated(stimulus, planned, nowSeconds) : Given(stimulus, index)) is { } response)
                {
                    yield return new ResponseEvent(onset, planned, condition, trial, index + 1, stimulus.Cue, response)
                    {
                        Id = IdOf(index),
                        Simulated = simulated,
                    };
                }
            }
        }

        var (rating, seconds) =
            simulated && EndSeconds <= nowSeconds && !Placed.CutShort
                ? (Period.SimulatedRating, EndSeconds)
                : _continued ?? default;
        if (Period.Cue is { Scale: { } scale, Text: { } question } && rating >= 1 && rating <= scale.Levels)
        {
            var shownAt = _onset ?? PlannedOnset;
            yield return new RatingEvent(shownAt, question, Period.Block, rating.Value, scale.Levels, seconds - shownAt)
            {
                Id = Placed.Id,
                Simulated = simulated,
            };
        }
    }

    private CueEvent Cue(string condition, int trial, double overdueBefore)
    {
        var onset = _onset ?? PlannedOnset;
        var seconds = _end - _onset ?? (_onset is null ? Period.DurationSeconds : Math.Max(0, EndSeconds - onset));
        return new CueEvent(onset, seconds, condition, trial, PlannedOnset)
        {
            Id = Placed.Id,
            Measured = _onset is not null,
            NotShown = ScreenExpected && _end is null && (_onset is null ? PlannedOnset : EndSeconds) < overdueBefore,
            CutShort = Placed.CutShort,
            IsRepeat = Placed.Attempt > 0,
        };
    }

    /// <summary>Silence counts as no answer only when the screen is known to have stayed on through the whole window.</summary>
    private Response? Given(Stimulus stimulus, int index)
    {
        if (!_stimulusOnsets.TryGetValue(index, out var onset))
        {
            return null;
        }

        if (_answers.TryGetValue(index, out var answer) && answer.Seconds >= onset)
        {
            return Response.To(stimulus, new Answer(answer.Value, answer.Seconds - onset));
        }

        var wasOnThroughout = _stimulusOnsets.ContainsKey(index + 1) || (_end is not null && Fits(stimulus));
        return wasOnThroughout ? Response.To(stimulus, null) : null;
    }

    private Response? Simulated(Stimulus stimulus, double onset, double nowSeconds) =>
        onset + (stimulus.SimulatedAnswer?.ReactionSeconds ?? stimulus.WindowSeconds)
        <= Math.Min(nowSeconds, EndSeconds) + 1e-9
            ? Response.To(stimulus, stimulus.SimulatedAnswer)
            : null;

    private bool Fits(Stimulus stimulus) =>
        !Placed.CutShort || stimulus.OffsetSeconds + stimulus.WindowSeconds <= Period.DurationSeconds;

    private Guid IdOf(int stimulus) =>
        _eventIds.TryGetValue(stimulus, out var id) ? id : _eventIds[stimulus] = Guid.NewGuid();
}
