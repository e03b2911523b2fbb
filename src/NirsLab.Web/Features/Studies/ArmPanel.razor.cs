using Microsoft.AspNetCore.Components;
using NirsLab.Analysis.Studies;
using NirsLab.Lab.Studies;

namespace NirsLab.Web.Features.Studies;

/// <summary>Compares the responses of the subjects who got real feedback with those who got sham feedback.</summary>
public sealed partial class ArmPanel
{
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

    private List<double> MeansOfArm(bool isSham)
    {
        var inArm = Responses
            .Subjects(Condition)
            .Where(entry => Study.ShamByCode.TryGetValue(entry.Subject, out var getsSham) && getsSham == isSham);
        return [.. inArm.Select(entry => entry.Response.Mean(Pair, Signal)).Where(double.IsFinite)];
    }
}
