using Microsoft.AspNetCore.Components;
using NirsLab.Analysis.Groups;
using NirsLab.Lab.Studies;
using NirsLab.Web.Charts;
using NirsLab.Web.Components;

namespace NirsLab.Web.Features.Studies;

/// <summary>Shows how each subject's accuracy or quality changes from session to session.</summary>
public sealed partial class LearningPanel
{
    private const string ByAccuracy = "accuracy";
    private const string ByQuality = "quality";

    private static readonly (string, string)[] MeasureOptions = [(ByAccuracy, "Live accuracy"), (ByQuality, "Quality")];

    private string _measure = ByAccuracy;
    private Figure? _figure;
    private string _verdict = "";

    [Parameter, EditorRequired]
    public string Protocol { get; set; } = "";

    [CascadingParameter]
    private StudyResults Study { get; set; } = null!;

    [Inject]
    private NavigationManager Navigation { get; set; } = null!;

    private bool IsByAccuracy => _measure == ByAccuracy;

    protected override void OnParametersSet()
    {
        var usable = Study.Usable(Protocol);
        _measure = ChooseMeasure(usable);
        var measured = usable.FindAll(session => double.IsFinite(PercentOf(session)));
        if (measured.Count == 0)
        {
            _figure = null;
            _verdict = IsByAccuracy
                ? "No session of this protocol ran a decoder on new trials, so there is no live accuracy."
                : "No session of this protocol has a quality.";
            return;
        }

        _figure = FigureOf(measured);
        _verdict = $"{StudyWording.Size(measured)}. {ChangeIn(measured)}";
    }

    private string ChooseMeasure(List<NumberedSession> usable)
    {
        var asked = Navigation.QueryValue("measure");
        if (asked is ByAccuracy or ByQuality)
        {
            return asked;
        }

        return usable.Exists(numbered => numbered.Session.Accuracy is not null) ? ByAccuracy : ByQuality;
    }

    private Figure FigureOf(List<NumberedSession> measured)
    {
        var lastNumber = measured.Max(session => session.Number);
        var lines = new List<SubjectLine>();
        foreach (var sessions in measured.GroupBy(session => session.Subject))
        {
            var percents = new double[lastNumber];
            Array.Fill(percents, double.NaN);
            foreach (var session in sessions)
            {
                percents[session.Number - 1] = PercentOf(session);
            }

            lines.Add(new SubjectLine(sessions.Key, percents));
        }

        var steps = Enumerable.Range(1, lastNumber).Select(number => $"{number}").ToList();
        var valueTitle = IsByAccuracy ? "Balanced accuracy (%)" : "Quality (%)";
        return StudyFigures.BySubject(lines, steps, "The subject's session of this protocol", valueTitle);
    }

    private string ChangeIn(List<NumberedSession> measured)
    {
        var repeated = measured.GroupBy(session => session.Subject).Where(sessions => sessions.Count() > 1).ToList();
        if (repeated.Count == 0)
        {
            return "Nobody has this measure in two sessions yet, so there is no change to test.";
        }

        var last = repeated.ConvertAll(sessions => PercentOf(sessions.Last()));
        var first = repeated.ConvertAll(sessions => PercentOf(sessions.First()));
        var change = StudyWording.Of(PairedComparison.Of(last, first), StudyWording.PercentagePoints);
        return $"Last session − first: {change}";
    }

    private double PercentOf(NumberedSession numbered)
    {
        var share = IsByAccuracy ? numbered.Session.Accuracy : numbered.Session.Quality;
        return 100 * (share ?? double.NaN);
    }
}
