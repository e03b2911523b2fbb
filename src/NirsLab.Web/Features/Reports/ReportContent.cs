using NirsLab.Acquisition;
using NirsLab.Analysis;
using NirsLab.Analysis.Decoding;
using NirsLab.Analysis.Decoding.Validation;
using NirsLab.Analysis.Feedback;
using NirsLab.Analysis.Quality;
using NirsLab.Analysis.Responses;
using NirsLab.Protocols.Design;
using NirsLab.Signal;
using NirsLab.Signal.Cleaning;
using NirsLab.Signal.Decomposition;
using NirsLab.Storage.Sessions;
using NirsLab.Web.Features.Feedback;
using NirsLab.Web.Features.Review;
using NirsLab.Web.Shell;

namespace NirsLab.Web.Features.Reports;

/// <summary>A part of a report. What could not be worked out has its reason among the sentences.</summary>
public sealed record ReportSection(string Title)
{
    public List<string> Sentences { get; } = [];

    public List<SvgChart> Charts { get; } = [];

    public IReadOnlyList<GlmEstimate> Estimates { get; set; } = [];
}

/// <summary>Works out what a report says.</summary>
/// <param name="review">Null for a file that is no session of the lab.</param>
internal sealed class ReportContent(SessionAnalysis analysis, SessionReview? review, CancellationToken cancellation)
{
    private const int MostConditions = 8;

    private readonly List<ReportSection> _sections = [];
    private readonly GlmSettings _model = new();
    private Glm? _glm;
    private bool _hasAverages;
    private bool _hasRhythms;

    private IReadOnlyList<Marker> Markers => review?.Markers ?? analysis.Recording.Markers;

    public List<ReportSection> Sections()
    {
        Add("Quality", Quality);
        Add("Whole session", section => section.Charts.Add(TimeCourse()));
        Add("Model", section =>
        {
            _glm = analysis.Fit(_model, cancellation);
            section.Sentences.AddRange([
                .. _glm.Conditions.Select(condition => $"{condition}: {StatisticsWording.Of(EstimatesOf(condition))}"),
                .. _glm.Notices,
            ]);
        });
        foreach (var condition in analysis.Conditions.Take(analysis.Hemoglobin is null ? 0 : MostConditions))
        {
            Add($"Response to {condition}", section => Response(section, condition));
        }

        foreach (var condition in analysis.Eeg is null ? [] : analysis.Conditions.Take(MostConditions).DefaultIfEmpty())
        {
            Add(condition is null ? "EEG" : $"EEG in {condition}", section => Rhythms(section, condition));
        }

        Add("Decoder and feedback", section => section.Sentences.AddRange(review?.Read(ClosedLoop) ?? []));
        Add("Behaviour", section =>
            section.Sentences.AddRange(
                Behaviour.Of(review?.Events ?? []) is { Overall.Stimuli: > 0 } behaviour
                    ?
                    [
                        $"{behaviour.Summary}{(review!.Events.Any(entry => entry is ResponseEvent { Simulated: true }) ? " (simulated answers)" : "")}.",
                    ]
                    : []
            )
        );
        Add("Review", section =>
            section.Sentences.AddRange(
                review?.Layer.Annotations.Select(note =>
                    $"{note.Author}, {note.MadeUtc:yyyy-MM-dd}{(note.OnsetSeconds is { } onset ? $", at {onset:0.0} s" : "")}: {EventWording.Of(note, review.IsLapsed(note))}"
                )
                    ?? []
            )
        );
        Add("Methods", section => section.Sentences.Add(string.Join(' ', Methods().OfType<string>())));
        return _sections.FindAll(section => section.Sentences.Count + section.Charts.Count > 0);
    }

    private List<GlmEstimate> EstimatesOf(string condition) =>
        [.. _glm?.Estimates.Where(estimate => estimate.Condition == condition) ?? []];

    private void Add(string title, Action<ReportSection> fill)
    {
        cancellation.ThrowIfCancellationRequested();
        _sections.Add(new ReportSection(title));
        try
        {
            fill(_sections[^1]);
        }
        catch (Exception obstacle) when (obstacle is InputException or StageException)
        {
            _sections[^1].Sentences.Add(obstacle.Message);
        }
    }

    private void Quality(ReportSection section)
    {
        section.Sentences.Add(
            QualityWording.Of(
                analysis
                    .Reports.SelectMany(report => report.Sites)
                    .Average(site => (double?)(site.Grade == Grade.Bad ? 0 : 1)),
                analysis,
                review?.Events ?? []
            )
        );
        section.Sentences.AddRange(
            review?.Header.Protocol is null ? [] : [QualityWording.Timing(QualityWording.MeasuredCues(review.Events))]
        );
        section.Sentences.AddRange(analysis.Recording.Notices);
        section.Charts.AddRange(QualityGrid.Of(analysis.Reports, 200) is { } grid ? [SvgCharts.Quality(grid)] : []);
    }

    private SvgChart TimeCourse()
    {
        var hemoglobin = analysis.RequireHemoglobin();
        var pairs = hemoglobin.Info.Pairs().Where(pair => !analysis.Recording.Montage.IsShort(pair)).ToList();
        ResponseCurve Mean(Chromophore kind)
        {
            var (times, values) = Envelope.Of(hemoglobin.TimesSeconds, PairMean.Of(hemoglobin, pairs, kind), 1600);
            return new(times, values, [], []);
        }

        return SvgCharts.Lines(
            "Mean of the long pairs",
            "Time (s)",
            $"Change ({analysis.Unit})",
            [("HbO", Plots.HboColour, Mean(Chromophore.Hbo)), ("HbR", Plots.HbrColour, Mean(Chromophore.Hbr))],
            Markers,
            860
        );
    }

    private void Response(ReportSection section, string condition)
    {
        section.Estimates = EstimatesOf(condition);
        var response = ResponseSummary.Of(analysis, condition, null);
        ResponseCurve Shown(ResponseCurve curve) =>
            response.Average.TrialCount >= ReviewFigures.FewestTrialsForBands
                ? curve
                : curve with
                {
                    Lower = [],
                    Upper = [],
                };
        _hasAverages = true;
        section.Sentences.AddRange(
            $"{response.Sentence(Markers.Count(marker => marker.Label == condition))} The pairs are {string.Join(", ", response.Pairs)}: {ResponseSummary.Flattery}.",
            StatisticsWording.Centres(analysis, response.Average, null)
        );
        section.Charts.Add(
            SvgCharts.Lines(
                "Block average",
                "Time from onset (s)",
                $"Change ({analysis.Unit})",
                [("HbO", Plots.HboColour, Shown(response.Hbo)), ("HbR", Plots.HbrColour, Shown(response.Hbr))],
                [new(0, response.Average.DurationSeconds, "")]
            )
        );
        var hbo = section.Estimates.Where(estimate => estimate.Channel.Chromophore == Chromophore.Hbo).ToList();
        section.Charts.AddRange(
            analysis.Layout is null || hbo.Count == 0
                ? []
                :
                [
                    SvgCharts.Map(
                        "t of HbO; black rings where q < 0.05",
                        analysis.Layout,
                        hbo.ToDictionary(estimate => $"{estimate.Channel.Pair}", estimate => estimate.T),
                        StatisticsWording.ScaleOf(hbo),
                        "t",
                        [.. hbo.Where(StatisticsWording.IsSignificant).Select(estimate => $"{estimate.Channel.Pair}")]
                    ),
                ]
        );
    }

    private void Rhythms(ReportSection section, string? condition)
    {
        var eeg = analysis.EegOf(condition, cancellation);
        var electrode = Enumerable
            .Range(0, eeg.Electrodes.Count)
            .MinBy(index => double.MinNumber(eeg.MuChange(index), double.MaxValue));
        var name = eeg.Electrodes[electrode];
        var spectrum = eeg.Spectra[electrode];
        section.Charts.Add(
            SvgCharts.Lines(
                $"Spectrum at {name}",
                "Frequency (Hz)",
                "Power (dB re 1 µV²/Hz)",
                [
                    (
                        name,
                        Plots.SeriesColour(0),
                        new(
                            spectrum.FrequenciesHz,
                            [.. spectrum.Density.Select(power => 10 * Math.Log10(power))],
                            [],
                            []
                        )
                    ),
                ],
                []
            )
        );
        if (eeg.Desynchronisation(electrode, isBeta: false) is { } mu && double.IsFinite(eeg.MuChange(electrode)))
        {
            _hasRhythms = true;
            section.Sentences.Add(
                $"Over {Wording.Count(eeg.TrialCount, "trial")}, mu power changes by {eeg.MuChange(electrode):+0;−0}% at {name}, the lowest of all electrodes, which flatters it."
            );
            section.Charts.Add(
                SvgCharts.Lines(
                    $"Desynchronisation at {name}",
                    "Time from onset (s)",
                    "Change of power (%)",
                    [
                        (
                            "Mu",
                            Plots.SeriesColour(0),
                            eeg.TrialCount >= ReviewFigures.FewestTrialsForBands
                                ? mu
                                : mu with
                                {
                                    Lower = [],
                                    Upper = [],
                                }
                        ),
                    ],
                    []
                )
            );
        }
        else
        {
            section.Sentences.Add("There are no whole trials with a signal, so only a spectrum is shown.");
        }
    }

    private List<string> ClosedLoop(SessionReader reader)
    {
        var feedback = SessionFeedback.Of(review!.Session, reader);
        var awareness = feedback is { Design.Display: FeedbackDisplay.Circles, Open: var (_, samples) }
            ? AwarenessReport.Of(samples, review.Tasks, feedback.Design.DecisionSeconds)
            : null;
        string?[] sentences =
        [
            reader.Header.Decoder is not { } use
                ? null
                : $"The decoder '{use.Name}' {(!use.IsOnTrainingData && RunningScore.Of(use.Decoder.Design, reader.DecoderDecisions()) is { } accuracy ? $"reached {Validation.Figures(accuracy)}" : "has no accuracy here")}.",
            feedback is null ? null
            : feedback.Open is var (own, _) ? SessionFeedback.Describe(own)
            : "The feedback is left out, since the study is blinded.",
            awareness is null
                ? null
                : $"{awareness.FalseAlarmVerdict()} {awareness.DetectionVerdict()} {AwarenessReport.Disclaimer}",
        ];
        return [.. sentences.OfType<string>()];
    }

    private string?[] Methods()
    {
        var recording = analysis.Recording;
        var montage = analysis.Recording.Montage;
        var header = review?.Header;
        var pairs = recording.Main.Info.Pairs();
        var distances = pairs
            .Where(pair => !montage.IsShort(pair))
            .Select(montage.DistanceMm)
            .OfType<double>()
            .Order()
            .ToList();
        var wavelengths = recording
            .Main.Info.Channels.Select(channel => channel.Key)
            .OfType<WavelengthKey>()
            .Select(key => $"{key.WavelengthNm:0.#}")
            .Distinct()
            .Take(8)
            .ToList();
        var corrects =
            analysis.Pipeline?.Stages.Any(stage =>
                stage
                    is Tddr
                        or CausalTddr
                        or SplineCorrection
                        or WaveletCorrection
                        or PcaFilter
                        or Cbsi
                        or AccelerometerFilter
                        or Blissard
            ) == true;
        return
        [
            $"Data came from {(header is null ? "a file" : string.Join(" and ", header.Devices))}: {string.Join("; ", recording.Streams.Select(stream => $"{stream.Info.Channels.Count} channels of {Wording.Of(stream.Info.Kind)} at {stream.Info.RateHz:0.##} Hz"))}.",
            pairs.Count == 0
                ? null
                : $"{pairs.DistinctBy(pair => pair.Source).Count()} sources and {pairs.DistinctBy(pair => pair.Detector).Count()} detectors formed {pairs.Count} pairs, {pairs.Count(montage.IsShort)} of them short"
                    + $"{(distances.Count > 0 ? $" and the others {distances[0]:0} to {distances[^1]:0} mm long" : "")}{(wavelengths.Count > 0 ? $", at {string.Join(" and ", wavelengths)} nm" : "")}.",
            header?.Protocol is { } protocol
                ? $"The protocol was '{protocol.Name}'{(review!.Session.ProtocolVersion is { } version ? $", version {version}" : "")}, with seed {header.Seed}."
                : null,
            $"Channels that were bad in over half of their windows, by scalp coupling, saturation and noise, or that a person had marked so, were rejected ({analysis.Excluded.Count}).",
            review?.Layer.BadSpans is [_, ..] spans
                ? $"Marked as bad and left out, with the trials that they touch: {Wording.Count(spans.Count, "span")}."
                : null,
            analysis.Hemoglobin is null
                ? null
                : $"The light was processed by: {analysis.Pipeline!.Describe()}.{(corrects ? "" : " No motion correction was applied.")}",
            _hasAverages ? "Trials were averaged after taking off the mean of the 5 s before each cue." : null,
            _glm is null
                ? null
                : $"For the statistics it was processed by: {analysis.GlmPipeline.Describe()}; then {_model.Describe(pairs.Any(montage.IsShort))}.",
            _hasRhythms ? "EEG power at 8–12 Hz was related to that 4.5 to 3.5 s before each cue." : null,
            header?.Decoder is { } use
                ? $"A decoder trained on earlier data ran live, and its accuracy was tested by 1,000 permutations. {use.Decoder.Design.Describe()}"
                : null,
            $"{(header is null || header.SoftwareVersion == AcquisitionService.SoftwareVersion ? "The software was" : $"It was stored by NirsLab {header.SoftwareVersion}, and analysed with")} NirsLab {AcquisitionService.SoftwareVersion}.",
        ];
    }
}
