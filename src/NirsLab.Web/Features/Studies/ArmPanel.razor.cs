using Microsoft.AspNetCore.Components;
using NirsLab.Analysis.Studies;
using NirsLab.Lab.Studies;

namespace NirsLab.Web.Features.Studies;

/// <summary>Compares the responses of the subjects who got real feedback with those who got sham feedback.</summary>
public sealed partial class ArmPanel
{
    private ArmGroups? _arms;

    [Parameter, EditorRequired]
    public string Condition { get; set; } = "";

    /// <summary>The pair to compare at, or null for the mean of the long pairs.</summary>
    [Parameter]
    public OptodePair? Pair { get; set; }

    [Parameter]
    public Chromophore Signal { get; set; }

    [CascadingParameter]
    private GroupResponses Responses { get; set; } = null!;

    [CascadingParameter]
    private StudyResults Study { get; set; } = null!;

    protected override void OnParametersSet() => _arms = ArmGroups.Of(Responses, Study.ShamBySession);

    private List<double> MeansOf(GroupResponses arm) =>
        [.. arm.Subjects(Condition).Select(entry => entry.Response.Mean(Pair, Signal)).Where(double.IsFinite)];
}
