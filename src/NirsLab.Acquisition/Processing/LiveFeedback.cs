using NirsLab.Acquisition.Cues;
using NirsLab.Analysis.Feedback;
using NirsLab.Protocols.Design;

namespace NirsLab.Acquisition.Processing;

/// <summary>Stores each update of the feedback and sends it to the subject screen. If it fails, the display goes neutral and all else goes on.</summary>
internal sealed class LiveFeedback
{
    // Before this, a decoder has had no whole window.
    private const double WarmUpSeconds = 20;

    private readonly List<FeedbackSample> _decisions = [];
    private readonly Lock _gate = new();
    private bool _failed;

    public LiveFeedback(FeedbackRun run, Processor processor, Recorder recorder, ScreenLink? screen, AlarmBoard alarms)
    {
        run.Updated = sample =>
        {
            recorder.Add(sample);
            screen?.Feed(new FeedbackFrame(run.SiteNames, sample.Shown));
            alarms.Set(
                this,
                sample is { Shown: null, Seconds: > WarmUpSeconds }
                    ? "The feedback is neutral, since too many of its channels are bad. See to the signals under Quality."
                    : null
            );
            lock (_gate)
            {
                _decisions.AddRange(sample.IsPositive is null ? [] : [sample]);
            }
        };
        processor.Optical?.Listen(block => Guarded(() => run.Take(block)));
        processor.Decoder?.Decided += decision => Guarded(() => run.Take(decision));

        void Guarded(Action step)
        {
            try
            {
                (_failed ? null : step)?.Invoke();
            }
            catch (Exception error)
            {
                _failed = true;
                alarms.Raise(this, $"{error.Message.TrimEnd('.')}. The feedback is off; raw recording goes on.", error);
            }
        }
    }

    public AwarenessReport Awareness(FeedbackDesign design, IReadOnlyList<Marker> tasks)
    {
        lock (_gate)
        {
            return AwarenessReport.Of(_decisions, tasks, design.DecisionSeconds);
        }
    }
}
