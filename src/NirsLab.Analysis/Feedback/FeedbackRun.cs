using NirsLab.Analysis.Decoding;
using NirsLab.Protocols.Design;
using NirsLab.Signal;
using NirsLab.Signal.Cleaning;

namespace NirsLab.Analysis.Feedback;

/// <summary>
/// Works out what a display shows. The sham is computed in the real arm too, and a missing signal blanks the display in
/// both arms, so that no error, alarm or delay reveals a subject's arm. It is not thread-safe.
/// </summary>
public sealed class FeedbackRun
{
    private const double StepSeconds = 0.25;

    private readonly FeedbackDesign _design;
    private readonly bool _isSham;
    private readonly YokedFeedback? _yoked;
    private readonly Func<double, IReadOnlyList<Marker>> _cuesUntil;
    private readonly DecoderLevels? _decoder;
    private readonly PipelineRun? _scalpRegression;
    private readonly RegionLevels? _region;
    private readonly RegionLevels? _control;
    private readonly Circles? _circles;
    private readonly Circles? _controlCircles;
    private long _nextStep;

    /// <param name="decoder">The session's decoder, if it has one.</param>
    /// <param name="hemoglobin">The live pipeline and its output, if there is light.</param>
    /// <param name="cuesUntil">Returns the cues that have begun by a given time.</param>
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
            if (decoder is null)
            {
                throw new InputException("It is driven by a decoder. Choose one.");
            }

            _decoder = new DecoderLevels(design.Display, decoder);
        }
        else
        {
            if (hemoglobin is not { Output.Kind: StreamKind.Hemoglobin })
            {
                throw new InputException(
                    "It follows a region's hemoglobin, and this source gives none. Choose a decoder."
                );
            }

            var (pipeline, output) = hemoglobin.Value;

            // Blood pressure waves are as large as a response, and a subject would learn to steer them instead.
            if (montage.HasShortAndLong(output.Pairs()) && !pipeline.Has(StageRole.Scalp))
            {
                _scalpRegression = new Pipeline([new ShortChannelRegression()]).Start(output, montage);
            }

            _region = new RegionLevels(design, design.Region, output, montage);
            if (design.Sham == ShamKind.ControlRegion)
            {
                _control = new RegionLevels(design, design.ControlRegion, output, montage);
            }
        }

        if (design.Display == FeedbackDisplay.Circles)
        {
            _circles = new Circles(design.DecisionSeconds);
            _controlCircles = new Circles(design.DecisionSeconds);
        }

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
            var latestLabel = cues.Count > 0 ? cues[^1].Label : null;
            Update(decision.Seconds, cues, _decoder.Of(decision, latestLabel), control: null);
        }
    }

    public void Take(SampleBlock hemoglobin)
    {
        if (_region is null)
        {
            return;
        }

        var block = _scalpRegression?.Process(hemoglobin) ?? hemoglobin;
        for (var sample = 0; sample < block.SampleCount; sample++)
        {
            var seconds = block.TimesSeconds[sample];
            if (seconds >= _nextStep * StepSeconds)
            {
                _nextStep = (long)(seconds / StepSeconds) + 1;
                var cues = _cuesUntil(seconds);
                var row = block.Row(sample).ToArray();
                double? cueSeconds = cues.Count > 0 ? cues[^1].OnsetSeconds : null;
                Update(seconds, cues, _region.At(seconds, row, cueSeconds), _control?.At(seconds, row, cueSeconds));
            }
        }
    }

    private void CheckSham()
    {
        if (_control is not null && _control.SiteNames.Count != SiteNames.Count)
        {
            throw new InputException(
                $"Its region has {SiteNames.Count} sites and its control region "
                    + $"{_control.SiteNames.Count}, so the sham would look different."
            );
        }

        var levelCount = SiteNames.Count * RegionLevels.ChromophoresOf(_design.Display).Length;
        if (_design.Sham == ShamKind.Replay && _yoked?.Width != levelCount)
        {
            throw new InputException(
                "Its sham replays another session of this study with the same display, and there is none "
                    + "yet. Record one first, such as a pilot with Sham set to none."
            );
        }
    }

    private void Update(double seconds, IReadOnlyList<Marker> cues, double[]? levels, double[]? control)
    {
        var lacksControl = _control is not null && control is null;
        if (levels is null || lacksControl)
        {
            _circles?.Take(seconds, level: null);
            _controlCircles?.Take(seconds, level: null);
            Updated?.Invoke(new FeedbackSample(seconds, Shown: null, True: null));
            return;
        }

        var isPositive = _circles?.Take(seconds, levels[0]);
        _controlCircles?.Take(seconds, control?[0]);

        IReadOnlyList<double> truth = _circles is null ? levels : [_circles.Filled];
        var sham = ShamAt(seconds, cues, control);
        var shown = _isSham ? sham : truth;
        Updated?.Invoke(new FeedbackSample(seconds, shown, truth) { IsPositive = isPositive });
    }

    private IReadOnlyList<double>? ShamAt(double seconds, IReadOnlyList<Marker> cues, double[]? control)
    {
        if (_yoked is not null)
        {
            return _yoked.At(seconds, cues);
        }

        if (control is not null && _controlCircles is not null)
        {
            return [_controlCircles.Filled];
        }

        return control;
    }
}
