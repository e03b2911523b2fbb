using NirsLab.Analysis.Decoding;
using NirsLab.Protocols.Design;
using NirsLab.Signal;
using NirsLab.Signal.Cleaning;

namespace NirsLab.Analysis.Feedback;

/// <summary>
/// Works out what a display shows. The sham is worked out in both arms, and both go neutral together, so that no refusal, alarm or
/// delay tells them apart. One thread feeds it.
/// </summary>
internal sealed class FeedbackRun
{
    private const double StepSeconds = 0.25;

    private readonly FeedbackDesign _design;
    private readonly bool _isSham;
    private readonly YokedFeedback? _yoked;
    private readonly Func<double, IReadOnlyList<Marker>> _cuesUntil;
    private readonly DecoderLevels? _decoder;
    private readonly PipelineRun? _scalp;
    private readonly RegionLevels? _region;
    private readonly RegionLevels? _control;
    private readonly Circles? _circles;
    private readonly Circles? _controlCircles;
    private long _nextStep;

    /// <param name="decoder">The session's, if it has one.</param>
    /// <param name="hemoglobin">The live pipeline and its output, if there is light.</param>
    /// <param name="cuesUntil">The cues that have begun by a time.</param>
    public FeedbackRun(
        FeedbackDesign design,
        bool isSham,
        YokedFeedback? yoked,
        DecoderDesign? decoder,
        (Pipeline Pipeline, StreamInfo Output)? hemoglobin,
        Montage montage,
        Func<double, IReadOnlyList<Marker>> cuesUntil
    )
    {
        _design = design;
        _isSham = isSham;
        _yoked = design.Sham == ShamKind.Replay ? yoked : null;
        _cuesUntil = cuesUntil;
        if (design.FollowsDecoder(decoder is not null))
        {
            _decoder = new DecoderLevels(
                design.Display,
                decoder ?? throw new InputException("It is driven by a decoder. Choose one.")
            );
        }
        else
        {
            var (pipeline, output) = hemoglobin is { Output.Kind: StreamKind.Hemoglobin }
                ? hemoglobin.Value
                : throw new InputException(
                    "It follows a region's hemoglobin, and this source gives none. Choose a decoder."
                );

            // Blood pressure waves are as large as a response, and a subject would learn to steer them instead.
            var hasScalp = output.Pairs().Any(montage.IsShort) && !output.Pairs().All(montage.IsShort);
            _scalp =
                hasScalp && !pipeline.Stages.OfType<ShortChannelRegression>().Any()
                    ? new Pipeline([new ShortChannelRegression()]).Start(output, montage)
                    : null;
            _region = new RegionLevels(design, design.Region, output, montage);
            _control =
                design.Sham == ShamKind.ControlRegion
                    ? new RegionLevels(design, design.ControlRegion, output, montage)
                    : null;
        }

        (_circles, _controlCircles) =
            design.Display == FeedbackDisplay.Circles
                ? (new Circles(design.DecisionSeconds), new Circles(design.DecisionSeconds))
                : (null, null);
        CheckSham();
    }

    public IReadOnlyList<string> SiteNames => _decoder?.SiteNames ?? _region!.SiteNames;

    public bool FollowsDecoder => _decoder is not null;

    public Action<FeedbackSample>? Updated { get; set; }

    public void Take(DecoderDecision decision)
    {
        if (_decoder is not null && decision.IsSliding)
        {
            var cues = _cuesUntil(decision.Seconds);
            Update(decision.Seconds, cues, _decoder.Of(decision, cues is [.., var cue] ? cue.Label : null), null);
        }
    }

    public void Take(SampleBlock hemoglobin)
    {
        var block = _scalp?.Process(hemoglobin) ?? hemoglobin;
        for (var sample = 0; _region is not null && sample < block.SampleCount; sample++)
        {
            if (block.TimesSeconds[sample] is var seconds && seconds >= _nextStep * StepSeconds)
            {
                _nextStep = (long)(seconds / StepSeconds) + 1;
                var cues = _cuesUntil(seconds);
                var row = block.Row(sample).ToArray();
                double? cueSeconds = cues is [.., var cue] ? cue.OnsetSeconds : null;
                Update(seconds, cues, _region.At(seconds, row, cueSeconds), _control?.At(seconds, row, cueSeconds));
            }
        }
    }

    private void CheckSham()
    {
        if (_control is not null && _control.SiteNames.Count != SiteNames.Count)
        {
            throw new InputException(
                $"Its region has {SiteNames.Count} sites and its control region {_control.SiteNames.Count}, so the sham would look different."
            );
        }

        if (
            _design.Sham == ShamKind.Replay
            && _yoked?.Width != SiteNames.Count * (_design.Display == FeedbackDisplay.Sites ? 2 : 1)
        )
        {
            throw new InputException(
                "Its sham replays another session of this study with the same display, and there is none yet. Record one first, such as a pilot with Sham set to none."
            );
        }
    }

    private void Update(double seconds, IReadOnlyList<Marker> cues, double[]? own, double[]? control)
    {
        (own, control) = own is null || (_control is not null && control is null) ? (null, null) : (own, control);
        var isPositive = _circles?.Take(seconds, own?[0]);
        _controlCircles?.Take(seconds, control?[0]);
        if (own is null)
        {
            Updated?.Invoke(new FeedbackSample(seconds, null, null));
            return;
        }

        IReadOnlyList<double> truth = _circles is null ? own : [_circles.Filled];
        var sham = _yoked?.At(seconds, cues)
            ?? (control is not null && _controlCircles is not null ? [_controlCircles.Filled] : control);
        Updated?.Invoke(new FeedbackSample(seconds, _isSham ? sham : truth, truth) { IsPositive = isPositive });
    }
}
