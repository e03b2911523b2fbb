using Microsoft.AspNetCore.Components;
using NirsLab.Analysis.Groups;
using NirsLab.Analysis.Responses;
using NirsLab.Analysis.Studies;
using NirsLab.Web.Charts;
using NirsLab.Web.Components;
using NirsLab.Web.Components.Forms;

namespace NirsLab.Web.Features.Studies;

/// <summary>Shows the grand average of a condition, and under it the comparisons that share its choices.</summary>
public sealed partial class ResponsePanels
{
    private static readonly (Chromophore, string)[] SignalOptions =
    [
        (Chromophore.Hbo, "HbO"),
        (Chromophore.Hbr, "HbR"),
    ];

    private string? _condition;
    private OptodePair? _pair;
    private Figure? _figure;
    private IReadOnlyList<PairTest> _map = [];
    private string _summary = "";

    [CascadingParameter]
    private GroupResponses Responses { get; set; } = null!;

    [Inject]
    private NavigationManager Navigation { get; set; } = null!;

    private Chromophore Signal =>
        Navigation.QueryValue("signal") == StudyWording.Of(Chromophore.Hbr) ? Chromophore.Hbr : Chromophore.Hbo;

    private IEnumerable<(OptodePair? Pair, string Name)> PairOptions =>
        Responses.Pairs.Select(pair => (pair, $"{pair}")).OrNone("Mean of the long pairs");

    protected override void OnParametersSet()
    {
        var askedCondition = Navigation.QueryValue("condition");
        var askedPair = Navigation.QueryValue("pair");
        _condition = Responses.Conditions.Contains(askedCondition)
            ? askedCondition
            : Responses.Conditions.ElementAtOrDefault(0);
        _pair = PairOptions.FirstOrDefault(option => option.Name == askedPair).Pair;
        if (_condition is null)
        {
            return;
        }

        var subjects = Responses.Subjects(_condition).ConvertAll(subject => subject.Response);
        var average = GrandAverage.Of(subjects, _pair);
        _figure =
            average.SubjectCount == 0
                ? null
                : StudyFigures.Response(average, subjects.Average(subject => subject.DurationSeconds));
        _map = GroupMap.Of(subjects, Signal);
        _summary = Summarize(average.SubjectCount, subjects.Sum(subject => subject.LeftOutCount));
    }

    private string Summarize(int subjectCount, int incompleteTrials)
    {
        var text = $"n = {Wording.Count(subjectCount, "subject")}, each scaled to unit norm.";
        text +=
            subjectCount >= ResponseCurve.MinCountForInterval
                ? " Bands are 95% intervals across subjects."
                : $" A band needs at least {ResponseCurve.MinCountForInterval}.";

        var leftOutSubjects = Responses.Sessions.DistinctBy(session => session.Key.Subject).Count() - subjectCount;
        if (leftOutSubjects > 0)
        {
            text += $" Left out for want of this condition or pair: {Wording.Count(leftOutSubjects, "subject")}.";
        }

        if (incompleteTrials > 0)
        {
            text += $" Left out as incomplete: {Wording.Count(incompleteTrials, "trial")}.";
        }

        return text;
    }
}
