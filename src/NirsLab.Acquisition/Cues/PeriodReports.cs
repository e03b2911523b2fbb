using NirsLab.Analysis.Events;
using NirsLab.Protocols.Scoring;
using NirsLab.Protocols.Timelines;

namespace NirsLab.Acquisition.Cues;

/// <summary>Collects what the screen has reported about one scheduled period, and derives its events.</summary>
internal sealed class PeriodReports(ScheduledPeriod placed)
{
    private const double RoundingSeconds = 1e-9;
    private readonly Dictionary<int, double> _stimulusOnsets = [];
    private readonly Dictionary<int, (int Value, double Seconds)> _answers = [];
    private readonly Dictionary<int, Guid> _eventIds = [];
    private double? _onset;
    private double? _end;
    private (int? Rating, double Seconds)? _continued;

    public ScheduledPeriod Placed { get; set; } = placed;

    /// <summary>
    /// This is true if a screen had been connected by the time of the period. A missing report then means that the
    /// period was not shown.
    /// </summary>
    public bool ScreenExpected { get; set; }

    public double EndSeconds =>
        double.IsFinite(Placed.OnsetSeconds) ? Placed.EndSeconds : PlannedOnset + Period.DurationSeconds;

    private Period Period => Placed.Period;

    // A disconnected screen may have moved on to a period that the server has not scheduled yet. The reported onset is
    // then used.
    private double PlannedOnset =>
        double.IsFinite(Placed.OnsetSeconds) ? Placed.OnsetSeconds : (_onset ?? double.PositiveInfinity);

    /// <summary>
    /// Takes a report. Only the first of each kind counts, so one that is sent twice changes nothing.
    /// </summary>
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

    /// <summary>Returns the period's cue, responses and rating, as far as they are known now.</summary>
    /// <param name="overdueBefore">A report of anything before this time should have come by now.</param>
    /// <param name="simulated">Whether the simulated subject answers instead of the person at the screen.</param>
    public IEnumerable<SessionEvent> Events(double nowSeconds, double overdueBefore, bool simulated)
    {
        if (!double.IsFinite(PlannedOnset))
        {
            yield break;
        }

        if (Period is { Kind: PeriodKind.Task, Condition: { } condition, Trial: { } trial })
        {
            yield return CueEventOf(condition, trial, overdueBefore);
            foreach (var (index, stimulus) in Period.Stimuli.Index())
            {
                var planned = PlannedOnset + stimulus.OffsetSeconds;
                var response = simulated
                    ? SimulatedResponse(stimulus, planned, nowSeconds)
                    : ReportedResponse(stimulus, index);
                if (response is null)
                {
                    continue;
                }

                var onset = _stimulusOnsets.GetValueOrDefault(index, planned);
                yield return new ResponseEvent(onset, planned, condition, trial, index + 1, stimulus.Cue, response)
                {
                    Id = IdOf(index),
                    Simulated = simulated,
                };
            }
        }

        if (RatingEventOf(nowSeconds, simulated) is { } rating)
        {
            yield return rating;
        }
    }

    private RatingEvent? RatingEventOf(double nowSeconds, bool simulated)
    {
        if (Period.Cue is not { Scale: { } scale, Text: { } question })
        {
            return null;
        }

        var isSimulatedRatingDue = simulated && EndSeconds <= nowSeconds && !Placed.CutShort;
        var answer = isSimulatedRatingDue ? (Period.SimulatedRating, EndSeconds) : _continued;
        if (answer is not (int rating, var answeredAt) || rating < 1 || rating > scale.Levels)
        {
            return null;
        }

        var shownAt = _onset ?? PlannedOnset;
        return new RatingEvent(shownAt, question, Period.Block, rating, scale.Levels, answeredAt - shownAt)
        {
            Id = Placed.Id,
            Simulated = simulated,
        };
    }

    private CueEvent CueEventOf(string condition, int trial, double overdueBefore)
    {
        var nextReportSeconds = _onset is null ? PlannedOnset : EndSeconds;
        var isReportOverdue = _end is null && nextReportSeconds < overdueBefore;
        return new CueEvent(_onset ?? PlannedOnset, ShownSeconds(), condition, trial, PlannedOnset)
        {
            Id = Placed.Id,
            Measured = _onset is not null,
            NotShown = ScreenExpected && isReportOverdue,
            CutShort = Placed.CutShort,
            IsRepeat = Placed.Attempt > 0,
        };
    }

    /// <summary>Returns the period's duration, measured where the screen has reported it and else planned.</summary>
    private double ShownSeconds()
    {
        if (_onset is not { } onset)
        {
            return Period.DurationSeconds;
        }

        return _end is { } end ? end - onset : Math.Max(0, EndSeconds - onset);
    }

    /// <summary>
    /// Returns the subject's response, or null if it is not known. A missing answer counts as "no answer" only if the
    /// screen stayed on through the whole response window.
    /// </summary>
    private Response? ReportedResponse(Stimulus stimulus, int index)
    {
        if (!_stimulusOnsets.TryGetValue(index, out var onset))
        {
            return null;
        }

        if (_answers.TryGetValue(index, out var answer) && answer.Seconds >= onset)
        {
            return Response.To(stimulus, new Answer(answer.Value, answer.Seconds - onset));
        }

        var wasOnThroughout =
            _stimulusOnsets.ContainsKey(index + 1) || (_end is not null && WasResponseWindowComplete(stimulus));
        return wasOnThroughout ? Response.To(stimulus, null) : null;
    }

    /// <summary>Returns the simulated subject's response once it is due, and null before that.</summary>
    private Response? SimulatedResponse(Stimulus stimulus, double onset, double nowSeconds)
    {
        var dueSeconds = onset + (stimulus.SimulatedAnswer?.ReactionSeconds ?? stimulus.WindowSeconds);
        var isDue = dueSeconds <= Math.Min(nowSeconds, EndSeconds) + RoundingSeconds;
        return isDue ? Response.To(stimulus, stimulus.SimulatedAnswer) : null;
    }

    private bool WasResponseWindowComplete(Stimulus stimulus) =>
        !Placed.CutShort || stimulus.OffsetSeconds + stimulus.WindowSeconds <= Period.DurationSeconds;

    /// <summary>Returns the id of a stimulus's event, which stays the same each time the event is written.</summary>
    private Guid IdOf(int stimulus)
    {
        if (!_eventIds.TryGetValue(stimulus, out var id))
        {
            id = Guid.NewGuid();
            _eventIds[stimulus] = id;
        }

        return id;
    }
}
