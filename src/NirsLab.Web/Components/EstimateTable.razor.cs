using Microsoft.AspNetCore.Components;
using NirsLab.Analysis.Responses;
using NirsLab.Web.Text;

namespace NirsLab.Web.Components;

/// <summary>Lists a GLM's estimates, with a star on those that pass the false discovery rate.</summary>
public sealed partial class EstimateTable
{
    [Parameter, EditorRequired]
    public IReadOnlyList<GlmEstimate> Estimates { get; set; } = [];

    [Parameter]
    public string Unit { get; set; } = "";

    [Parameter]
    public int MaxRows { get; set; } = 500;

    private IEnumerable<GlmEstimate> StrongestFirst =>
        Estimates.Where(estimate => double.IsFinite(estimate.P)).OrderBy(estimate => estimate.P).Take(MaxRows);

    private static string StarredQ(GlmEstimate estimate)
    {
        var q = StatisticsWording.Probability(estimate.Q);
        return StatisticsWording.IsSignificant(estimate) ? $"{q} *" : q;
    }
}
