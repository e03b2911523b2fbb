using Microsoft.AspNetCore.Components;
using NirsLab.Acquisition;
using NirsLab.Analysis.Events;
using NirsLab.Analysis.Sessions;
using NirsLab.Protocols.Design;

namespace NirsLab.Web.Features.Live;

/// <summary>Shows how far a live session has got, how its streams are doing, and what has happened lately.</summary>
public sealed partial class ProgressPanel
{
    private const int MaxRecentEvents = 20;

    private List<SessionEvent> _recentEvents = [];
    private string? _score;

    [Parameter, EditorRequired]
    public LiveSession Session { get; set; } = null!;

    [Parameter, EditorRequired]
    public LiveSessionStatus Status { get; set; } = null!;

    [Inject]
    private AcquisitionService Acquisition { get; set; } = null!;

    private int RigId => Session.Plan.RigId!.Value;

    private int StudyId => Session.Plan.StudyId!.Value;

    private bool HasEnded => Status.Phase == LiveSessionPhase.Ended;

    /// <summary>Why the subject's screen may differ from its mirror, or null if it does not.</summary>
    private string? MirrorCaveat =>
        Acquisition.ScreenOf(RigId).State switch
        {
            null => "Not connected",
            { Visible: false } => "Hidden",
            _ when Session.Plan.Feedback?.IsConcealed == true => "Blinded",
            _ => null,
        };

    /// <summary>"Sham" or "Real" if the protocol has a sham and the study is not blinded, and otherwise null.</summary>
    private string? RevealedArm
    {
        get
        {
            var feedback = Session.Plan.Feedback;
            if (feedback is null || feedback.IsConcealed || feedback.Setup.Design.Sham == ShamKind.None)
            {
                return null;
            }

            return feedback.Setup.IsSham ? "Sham" : "Real";
        }
    }

    protected override void OnParametersSet()
    {
        var events = Session.Events();
        _recentEvents = [.. events.Where(IsNoteworthy).Reverse().Take(MaxRecentEvents)];
        var behaviour = Behaviour.Of(events);
        _score = behaviour is { Overall.Stimuli: > 0 } ? behaviour.Summary : null;
    }

    /// <summary>
    /// Returns whether an event is a person's doing or a fault, and not the protocol's normal course.
    /// </summary>
    private static bool IsNoteworthy(SessionEvent entry) =>
        entry
            is GapEvent
                or NoteEvent
                or ControlEvent
                or RatingEvent
                or CueEvent { NotShown: true }
                or MarkerEvent { Author: not null };

    private static string DescribeTrial(TrialProgress progress) =>
        progress.TrialCount == 0 ? "No trials" : $"Trial {progress.Trial} of {progress.TrialCount}";

    private static string DescribePeriod(TrialProgress progress)
    {
        if (progress.IsPaused)
        {
            return "Paused, still recording";
        }

        if (progress.PeriodSecondsLeft is { } secondsLeft)
        {
            return $"{progress.Doing}, {Math.Ceiling(secondsLeft)} s";
        }

        return $"{progress.Doing}, waiting for the subject";
    }

    private string DescribeRate(double? rateHz) => HasEnded || rateHz is null ? "–" : $"{rateHz:0.0}";

    private string DescribeAge(double? ageSeconds)
    {
        if (HasEnded)
        {
            return "ended";
        }

        return ageSeconds is null ? "none yet" : $"{ageSeconds:0.0} s ago";
    }
}
