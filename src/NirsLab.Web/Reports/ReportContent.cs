using NirsLab.Analysis.Decoding;
using NirsLab.Analysis.Decoding.Validation;
using NirsLab.Analysis.Events;
using NirsLab.Analysis.Feedback;
using NirsLab.Analysis.Quality;
using NirsLab.Analysis.Responses;
using NirsLab.Analysis.Sessions;
using NirsLab.Lab.Feedback;
using NirsLab.Lab.Logging;
using NirsLab.Lab.Review;
using NirsLab.Protocols.Design;
using NirsLab.Signal.Layouts;
using NirsLab.Storage.Sessions;
using NirsLab.Web.Charts;
using NirsLab.Web.Charts.Figures;
using NirsLab.Web.Charts.Svg;
using NirsLab.Web.Text;

namespace NirsLab.Web.Reports;

/// <summary>Works out what each section of a report says.</summary>
/// <param name="review">The stored session, or null for a file that is not one of the lab's sessions.</param>
internal sealed class ReportContent(
    PreparedSession session,
    SessionReview? review,
    FaultLog faults,
    CancellationToken cancellation
)
{
    private const int MaxConditions = 8;
    private const int TimeCoursePoints = 1600;
    private const int QualityColumns = 200;
    private const int QualityMarginPixels = 64;
    private const int QualityRowPixels = 10;
    private const int MaxQualityPixels = 600;

    private readonly List<ReportSection> _sections = [];
    private readonly ReportMethods _methods = new(session, review);

    private IReadOnlyList<Marker> Markers => review?.Markers ?? session.Recording.Markers;

    private IReadOnlyList<SessionEvent> Events => review?.Events ?? [];

    public Report Compose(string title, IReadOnlyList<ReportFact> facts)
    {
        Add("Quality", DescribeQuality);
        Add("Whole session", DrawTimeCourse);
        Add("Model", FitGlm);
        var conditions = session.Conditions.Take(MaxConditions).ToList();
        if (session.Hemoglobin is not null)
        {
            foreach (var condition in conditions)
            {
                Add($"Response to {condition}", section => DescribeResponse(section, condition));
            }
        }

        if (session.Eeg is not null)
        {
            // Without any condition there is still a spectrum to show.
            foreach (var condition in conditions.DefaultIfEmpty())
            {
                Add(condition is null ? "EEG" : $"EEG in {condition}", section => DescribeRhythms(section, condition));
            }
        }

        if (review is not null)
        {
            Add("Decoder and feedback", section => section.Sentences.AddRange(review.Read(DescribeClosedLoop)));
            Add("Behaviour", DescribeBehaviour);
            Add("Review", section => section.Sentences.AddRange(review.Layer.Annotations.Select(DescribeAnnotation)));
        }

        Add("Methods", section => section.Sentences.Add(_methods.Write()));
        return new Report(
            title,
            [.. facts, .. RecordingFacts()],
            _sections.FindAll(section => !section.IsEmpty),
            session.Unit
        );
    }

    private static ReportChart DrawTMap(HeadLayout layout, List<GlmEstimate> hbo)
    {
        const string Title = "t of HbO; black rings where q < 0.05";
        var tByPair = StatisticsWording.TByPair(hbo);
        var map = new SvgHeadMap(
            layout,
            tByPair,
            StatisticsWording.ScaleOf(hbo),
            "t",
            StatisticsWording.SignificantPairs(hbo)
        );
        var rows = tByPair.Select(entry => new object?[] { entry.Key, entry.Value });
        object?[] header = ["pair", "t"];
        return new ReportChart(Title, map.Draw(Title), FigureTable.ToCsv(rows.Prepend(header)));
    }

    private IEnumerable<ReportFact> RecordingFacts()
    {
        var trials = session.Conditions.Select(condition => $"{session.TrialsOf(condition).Count} of “{condition}”");
        var main = session.Recording.Main;
        yield return new ReportFact("Length", Wording.Clock(main.EndSeconds - main.TimesSeconds.FirstOrDefault()));
        yield return new ReportFact("Trials", string.Join(", ", trials.DefaultIfEmpty("None")));
    }

    private void Add(string title, Action<ReportSection> fill)
    {
        cancellation.ThrowIfCancellationRequested();
        var section = new ReportSection(title);
        _sections.Add(section);
        try
        {
            fill(section);
        }
        catch (InputException error)
        {
            section.Sentences.Add(faults.Report("A section of a report", error));
        }
    }

    private void DescribeQuality(ReportSection section)
    {
        var reports = session.Rejection.Reports;
        section.Sentences.Add(QualityWording.Of(ChannelRejection.UsableShare(reports), session.Rejection, Events));
        if (review?.Header.Protocol is not null)
        {
            section.Sentences.Add(QualityWording.Timing(QualityWording.MeasuredCues(Events)));
        }

        section.Sentences.AddRange(session.Recording.Notices);
        if (QualityGrid.Of(reports, QualityColumns) is { } grid)
        {
            var height = QualityMarginPixels + Math.Min(grid.Sites.Count * QualityRowPixels, MaxQualityPixels);
            section.Charts.Add(
                ReportChart.Of("Quality by channel over time", ChannelMaps.Quality(grid), ReportChart.FullWidth, height)
            );
        }
    }

    private void DrawTimeCourse(ReportSection section)
    {
        var longPairs = session
            .RequireHemoglobin()
            .Info.Pairs()
            .Where(pair => !session.Recording.Montage.IsShort(pair))
            .ToList();
        var figure = ResponseFigures.TimeCourse(session, longPairs, Markers, TimeCoursePoints);
        section.Charts.Add(ReportChart.Of("Mean of the long pairs", figure, ReportChart.FullWidth));
    }

    private void FitGlm(ReportSection section)
    {
        var glm = session.Fit(_methods.GlmSettings, cancellation);
        _methods.Glm = glm;
        foreach (var condition in glm.Conditions)
        {
            section.Sentences.Add($"{condition}: {StatisticsWording.Of(EstimatesOf(condition))}");
        }

        section.Sentences.AddRange(glm.Notices);
    }

    private List<GlmEstimate> EstimatesOf(string condition)
    {
        var estimates = _methods.Glm?.Estimates ?? [];
        return [.. estimates.Where(estimate => estimate.Condition == condition)];
    }

    private void DescribeResponse(ReportSection section, string condition)
    {
        section.Estimates = EstimatesOf(condition);
        var response = ResponseSummary.Of(session, condition, chosen: null);
        _methods.HasAverages = true;

        var pairs = string.Join(", ", response.Pairs);
        section.Sentences.Add(
            $"{ResponseWording.Of(response, Markers)} The pairs are {pairs}: {ResponseWording.SelectionBias}."
        );
        section.Sentences.Add(StatisticsWording.Centres(ResponseCentre.Of(session, response.Average, eeg: null)));
        section.Charts.Add(ReportChart.Of("Block average", ResponseFigures.BlockAverage(response)));

        var hbo = section.Estimates.Where(estimate => estimate.Channel.Chromophore == Chromophore.Hbo).ToList();
        if (session.Layout is not null && hbo.Count > 0)
        {
            section.Charts.Add(DrawTMap(session.Layout, hbo));
        }
    }

    private void DescribeRhythms(ReportSection section, string? condition)
    {
        var eeg = session.EegOf(condition, cancellation);
        var electrode = EegFigures.ClearestElectrode(eeg);
        var name = eeg.Electrodes[electrode];
        section.Charts.Add(ReportChart.Of($"Spectrum at {name}", EegFigures.Spectrum(eeg, electrode)));

        var muChange = eeg.MuChange(electrode);
        if (EegFigures.Desynchronisation(eeg, electrode) is not { } desynchronisation || !double.IsFinite(muChange))
        {
            section.Sentences.Add("There are no whole trials with a signal, so only a spectrum is shown.");
            return;
        }

        _methods.HasRhythms = true;
        section.Sentences.Add(
            $"Over {Wording.Count(eeg.TrialCount, "trial")}, mu power changes by {muChange:+0;−0}% at {name}, "
                + "the lowest of all electrodes, which flatters it."
        );
        section.Charts.Add(ReportChart.Of($"Desynchronisation at {name}", desynchronisation));
    }

    private List<string> DescribeClosedLoop(SessionReader reader)
    {
        var sentences = new List<string>();
        if (reader.Header.Decoder is { } setup)
        {
            var accuracy = setup.IsOnTrainingData
                ? null
                : RunningScore.Of(setup.Decoder.Design, reader.DecoderDecisions());
            var outcome = accuracy is null ? "has no accuracy here" : $"reached {Validation.Figures(accuracy)}";
            sentences.Add($"The decoder '{setup.Name}' {outcome}.");
        }

        if (SessionFeedback.Of(review!.Session, reader) is { } feedback)
        {
            sentences.AddRange(DescribeFeedback(feedback));
        }

        return sentences;
    }

    private IEnumerable<string> DescribeFeedback(SessionFeedback feedback)
    {
        if (feedback.Disclosed is not { } disclosed)
        {
            yield return "The feedback is left out, since the study is blinded.";
            yield break;
        }

        yield return FeedbackWording.Describe(disclosed.Setup);
        if (feedback.Design.Display == FeedbackDisplay.Circles)
        {
            var awareness = AwarenessReport.Of(disclosed.Samples, review!.Tasks, feedback.Design.DecisionSeconds);
            yield return $"{awareness.FalseAlarmVerdict()} {awareness.DetectionVerdict()} {AwarenessReport.Disclaimer}";
        }
    }

    private void DescribeBehaviour(ReportSection section)
    {
        var behaviour = Behaviour.Of(Events);
        if (behaviour.Overall.Stimuli > 0)
        {
            var isSimulated = Events.Any(entry => entry is ResponseEvent { Simulated: true });
            section.Sentences.Add(isSimulated ? $"{behaviour.Summary} (simulated answers)." : $"{behaviour.Summary}.");
        }
    }

    private string DescribeAnnotation(Annotation note)
    {
        var time = note.OnsetSeconds is { } onset ? $", at {onset:0.0} s" : "";
        return $"{note.Author}, {note.MadeUtc:yyyy-MM-dd}{time}: {EventWording.Of(note, review!.IsLapsed(note))}";
    }
}
