using NirsLab.Acquisition.Feed;
using NirsLab.Analysis.Decoding;
using NirsLab.Analysis.Statistics;

namespace NirsLab.Acquisition.Processing;

/// <param name="Latest">Of those that it is run for: the sliding ones if there are any.</param>
/// <param name="Trials">Its decisions on cues so far.</param>
/// <param name="Accuracy">Null until it has decided on each class.</param>
public sealed record DecoderStatus(
    DecoderUse Use,
    DecoderDecision? Latest,
    IReadOnlyList<DecoderDecision> Trials,
    Accuracy? Accuracy
);

/// <summary>A trained decoder in a run. If it fails, the recording and the other processing go on.</summary>
internal sealed class LiveDecoder
{
    private const double NominalTrialRateHz = 1;

    private readonly DecoderRun _run;
    private readonly Recorder? _recorder;
    private readonly AlarmBoard _alarms;
    private readonly Action<Exception> _fail;
    private volatile DecoderStatus _status;
    private bool _failed;

    public LiveDecoder(
        ProcessingChain chain,
        DeviceSet devices,
        Func<double, double, IEnumerable<Marker>> cuesIn,
        Recorder? recorder,
        AlarmBoard alarms,
        Action<Exception> fail
    )
    {
        _status = new DecoderStatus(chain.Decoder!, null, [], null);
        _recorder = recorder;
        _alarms = alarms;
        _fail = fail;
        _run = chain.StartDecoder(devices, cuesIn);
        _run.Decided = Take;
        Probabilities = new TraceHistory(
            new StreamInfo(
                "Decoder",
                StreamKind.Aux,
                (1 / Use.StepSeconds) ?? NominalTrialRateHz,
                [.. Use.Decoder.Design.Classes.Select(entry => new Channel(new LabelKey(entry.Name), ""))]
            )
        );
    }

    public DecoderUse Use => _status.Use;

    public DecoderStatus Status => _status;

    public TraceHistory Probabilities { get; }

    /// <summary>Given each decision, sliding or on a trial, on the processing thread.</summary>
    public Action<DecoderDecision>? Decided { get; set; }

    public void Take(int stream, SampleBlock masked) =>
        Guarded(() =>
        {
            _run.Take(stream, masked);
            if (_run.IsStalled)
            {
                throw new InputException("One of the decoder's two streams has stopped.");
            }
        });

    public void Finish() => Guarded(_run.Finish);

    private void Guarded(Action step)
    {
        try
        {
            (_failed ? null : step)?.Invoke();
        }
        catch (Exception error)
        {
            (_failed, _status) = (true, _status with { Latest = null });
            _fail(error);
        }
    }

    private void Take(DecoderDecision decision)
    {
        _recorder?.Add(decision);
        if (!decision.IsSliding)
        {
            List<DecoderDecision> trials = [.. _status.Trials, decision];
            _status = _status with { Trials = trials, Accuracy = RunningScore.Of(Use.Decoder.Design, trials) };
        }

        if (decision.IsSliding == Use.StepSeconds.HasValue)
        {
            var classCount = Use.Decoder.Design.Classes.Count;
            _status = _status with { Latest = decision };
            Probabilities.Append(
                new SampleBlock(
                    [decision.Seconds],
                    [.. decision.Probabilities ?? Enumerable.Repeat(double.NaN, classCount)],
                    classCount
                )
            );

            // A rest window before the session's start is no trouble.
            _alarms.Set(
                this,
                decision.Abstention is { } reason
                && decision.Seconds > 0
                && (decision.IsSliding || !decision.IsRestWindow)
                    ? $"The decoder abstains: {reason}. See to the signals under Quality."
                    : null
            );
        }

        Decided?.Invoke(decision);
    }
}
