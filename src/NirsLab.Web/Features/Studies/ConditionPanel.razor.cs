using Microsoft.AspNetCore.Components;
using NirsLab.Analysis.Groups;
using NirsLab.Analysis.Studies;
using NirsLab.Web.Charts;
using NirsLab.Web.Components;

namespace NirsLab.Web.Features.Studies;

/// <summary>Compares one condition with another, within the subjects who have both.</summary>
public sealed partial class ConditionPanel
{
    private string? _against;
    private Figure? _figure;
    private IReadOnlyList<PairTest> _map = [];
    private string _verdict = "";

    [Parameter, EditorRequired]
    public string Condition { get; set; } = "";

    /// <summary>The pair to compare at, or null for the mean of the long pairs.</summary>
    [Parameter]
    public OptodePair? Pair { get; set; }

    [Parameter]
    public Chromophore Signal { get; set; }

    [CascadingParameter]
    private GroupResponses Responses { get; set; } = null!;

    [Inject]
    private NavigationManager Navigation { get; set; } = null!;

    private IEnumerable<string> Others => Responses.Conditions.Where(name => name != Condition);

    protected override void OnParametersSet()
    {
        var asked = Navigation.QueryValue("against");
        _against = Others.Contains(asked) ? asked : Others.FirstOrDefault();
        if (_against is null)
        {
            return;
        }

        var paired = Responses.Paired(Condition, _against);
        _map = GroupMap.OfDifference(paired.ConvertAll(subject => (subject.First, subject.Second)), Signal);

        var means = paired.Select(MeansOf).Where(line => line.Values.All(double.IsFinite)).ToList();
        var valueTitle = $"Mean {StudyWording.Of(Signal)} ({Responses.Unit})";
        _figure =
            means.Count == 0 ? null : StudyFigures.BySubject(means, [Condition, _against], "Condition", valueTitle);

        var comparison = PairedComparison.Of(
            means.ConvertAll(line => line.Values[0]),
            means.ConvertAll(line => line.Values[1])
        );
        _verdict = StudyWording.Of(comparison, Responses.Unit);
        if (Pair is not null)
        {
            _verdict += " These p-values are not corrected for the choice of pair.";
        }
    }

    private SubjectLine MeansOf(PairedResponse paired) =>
        new(paired.Subject, [paired.First.Mean(Pair, Signal), paired.Second.Mean(Pair, Signal)]);
}
