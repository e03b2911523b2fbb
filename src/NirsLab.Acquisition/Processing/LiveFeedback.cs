using NirsLab.Acquisition.Cues;
using NirsLab.Analysis.Feedback;
using NirsLab.Protocols.Design;

namespace NirsLab.Acquisition.Processing;

/// <summary>
/// Stores each update of the feedback and sends it to the subject screen. If it fails, the display goes neutral and all
/// else goes on.
/// </summary>
internal sealed class LiveFeedback(FeedbackRun feedback, Recorder recorder, ScreenLink? screen, AlarmBoard alarms)
{
    // Until this time a decoder may not have a full window, so neutral feedback raises no alarm.
    private const double WarmUpSeconds = 20;
    private const string NeutralAlarm =
        "The feedback is neutral, since too many of its channels are bad. See to the signals under Quality.";

    private readonly List<FeedbackSample> _decisions = [];
    private readonly Lock _gate = new();
    private bool _failed;

    /// <summary>Begins to update the feedback from a processor's hemoglobin and decisions.</summary>
    public void Follow(Processor processor)
    {
        feedback.Updated = Publish;
        processor.Optical?.Listen(block => RunUnlessFailed(() => feedback.Take(block)));
        processor.Decoder?.Decided += decision => RunUnlessFailed(() => feedback.Take(decision));
    }

    public AwarenessReport Awareness(FeedbackDesign design, IReadOnlyList<Marker> tasks)
    {
        lock (_gate)
        {
            return AwarenessReport.Of(_decisions, tasks, design.DecisionSeconds);
        }
    }

    private void Publish(FeedbackSample sample)
    {
        recorder.Add(sample);
        screen?.Feed(new FeedbackFrame(feedback.SiteNames, sample.Shown));

        var isNeutral = sample.Shown is null && sample.Seconds > WarmUpSeconds;
        alarms.Set(AlarmKind.Feedback, this, isNeutral ? NeutralAlarm : null);
        if (sample.IsPositive is not null)
        {
            lock (_gate)
            {
                _decisions.Add(sample);
            }
        }
    }

    private void RunUnlessFailed(Action step)
    {
        if (_failed)
        {
            return;
        }

        try
        {
            step();
        }
        catch (Exception error)
        {
            _failed = true;
            var message = $"{Causes.Sentence(error)} The feedback is off; raw recording goes on.";
            alarms.Raise(AlarmKind.Feedback, this, message, error);
        }
    }
}
