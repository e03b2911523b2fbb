using Microsoft.AspNetCore.Components;
using NirsLab.Analysis.Groups;
using NirsLab.Lab.Studies;
using NirsLab.Web.Charts;

namespace NirsLab.Web.Features.Studies;

/// <summary>
/// Compares how well fNIRS, EEG and the two together decode, across the subjects who have a hybrid decoder.
/// </summary>
public sealed partial class ModalityPanel
{
    private List<ModalityScores> _scores = [];
    private Figure? _figure;
    private int _leftOutCount;

    [Parameter, EditorRequired]
    public string Protocol { get; set; } = "";

    [CascadingParameter]
    private StudyResults Study { get; set; } = null!;

    protected override void OnParametersSet()
    {
        _scores = ModalityScores.Of(Study, Protocol);
        var subjectCount = Study.Usable(Protocol).DistinctBy(session => session.Subject).Count();
        _leftOutCount = subjectCount - _scores.Count;
        _figure = StudyFigures.BySubject(
            _scores.ConvertAll(LineOf),
            ["fNIRS", "EEG", "Hybrid"],
            "Modality",
            "Balanced accuracy (%)"
        );
    }

    private static SubjectLine LineOf(ModalityScores scores) =>
        new(scores.Subject, [100 * scores.Optical, 100 * scores.Eeg, 100 * scores.Hybrid]);

    private string Compare(Func<ModalityScores, double> first, Func<ModalityScores, double> second)
    {
        var firstPercents = _scores.ConvertAll(scores => 100 * first(scores));
        var secondPercents = _scores.ConvertAll(scores => 100 * second(scores));
        return StudyWording.Of(PairedComparison.Of(firstPercents, secondPercents), StudyWording.PercentagePoints);
    }
}
