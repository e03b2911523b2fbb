using NirsLab.Acquisition.Feed;
using NirsLab.Analysis.Decoding;

namespace NirsLab.Acquisition.Processing;

/// <summary>
/// Runs a trained decoder in a live session. If it fails, the recording and the other processing go on.
/// </summary>
internal sealed class LiveDecoder
{
    private const double NominalTrialRateHz = 1;

    private readonly DecoderRun _run;
    private readonly Recorder? _recorder;
    private readonly AlarmBoard _alarms;
    private readonly Action<Exception> _onFailure;
    private volatile DecoderStatus _status;
    private bool _failed;

    public LiveDecoder(
        ProcessingChain chain,
        DeviceSet devices,
        Func<double, double, IEnumerable<Marker>> cuesIn,
        Recorder? recorder,
        AlarmBoard alarms,
        Action<Exception> onFailure
    )
    {
        _status = new DecoderStatus(chain.Decoder!, null, [], null);
        _recorder = recorder;
        _alarms = alarms;
        _onFailure = onFailure;
        _run = chain.StartDecoder(devices, cuesIn);
        _run.Decided = Take;

        var rateHz = (1 / Setup.StepSeconds) ?? NominalTrialRateHz;
        var channels = Setup.Decoder.Design.Classes.Select(entry => new Channel(new LabelKey(entry.Name), ""));
        Probabilities = new TraceHistory(new StreamInfo("Decoder", StreamKind.Aux, rateHz, [.. channels]));
    }

    public DecoderSetup Setup => _status.Setup;

    public DecoderStatus Status => _status;

    public TraceHistory Probabilities { get; }

    /// <summary>This is called with each decision, sliding or on a trial, on the processing thread.</summary>
    public Action<DecoderDecision>? Decided { get; set; }

    public void Take(int stream, SampleBlock masked) =>
        RunUnlessFailed(() =>
        {
            _run.Take(stream, masked);
            if (_run.IsStalled)
            {
                throw new InputException("One of the decoder's two streams has stopped.");
            }
        });

    public void Finish() => RunUnlessFailed(_run.Finish);

    /// <summary>
    /// Returns whether a decision is displayed. With a sliding window only its decisions are, and otherwise those on
    /// trials.
    /// </summary>
    public bool IsShown(DecoderDecision decision) => decision.IsSliding == Setup.StepSeconds.HasValue;

    /// <summary>
    /// Returns a decision's class probabilities as one sample, which is NaN if the decoder abstained.
    /// </summary>
    public SampleBlock ProbabilitiesOf(DecoderDecision decision)
    {
        var classCount = Setup.Decoder.Design.Classes.Count;
        var probabilities = decision.Probabilities ?? Enumerable.Repeat(double.NaN, classCount);
        return new SampleBlock([decision.Seconds], [.. probabilities], classCount);
    }

    private static string? AbstentionAlarm(DecoderDecision decision)
    {
        // A rest window may reach back before the session's start, which is no problem.
        var isRestWindow = !decision.IsSliding && decision.IsRestWindow;
        if (decision.Abstention is { } reason && decision.Seconds > 0 && !isRestWindow)
        {
            return $"The decoder abstains: {reason}. See to the signals under Quality.";
        }

        return null;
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
            _status = _status with { Latest = null };
            _onFailure(error);
        }
    }

    private void Take(DecoderDecision decision)
    {
        _recorder?.Add(decision);
        if (!decision.IsSliding)
        {
            List<DecoderDecision> trials = [.. _status.Trials, decision];
            _status = _status with { Trials = trials, Accuracy = RunningScore.Of(Setup.Decoder.Design, trials) };
        }

        if (IsShown(decision))
        {
            _status = _status with { Latest = decision };
            Probabilities.Append(ProbabilitiesOf(decision));
            _alarms.Set(AlarmKind.Decoder, this, AbstentionAlarm(decision));
        }

        Decided?.Invoke(decision);
    }
}
