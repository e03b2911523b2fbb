using Microsoft.AspNetCore.Components;
using NirsLab.Analysis.Groups;
using NirsLab.Signal.Layouts;

namespace NirsLab.Web.Features.Studies;

/// <summary>A head map of each pair's t statistic across subjects, with the numbers behind it.</summary>
public sealed partial class GroupMapView
{
    private List<PairTest> _tested = [];
    private List<string> _discoveries = [];

    [Parameter, EditorRequired]
    public IReadOnlyList<PairTest> Tests { get; set; } = [];

    [Parameter]
    public HeadLayout? Layout { get; set; }

    [Parameter, EditorRequired]
    public string Caption { get; set; } = "";

    [Inject]
    private NavigationManager Navigation { get; set; } = null!;

    private Dictionary<string, double> TByPair =>
        _tested.ToDictionary(pairTest => $"{pairTest.Pair}", pairTest => pairTest.Test.Statistic);

    protected override void OnParametersSet()
    {
        _tested = [.. Tests.Where(pairTest => double.IsFinite(pairTest.Test.Statistic))];
        _discoveries = [.. _tested.Where(pairTest => pairTest.IsDiscovery).Select(pairTest => $"{pairTest.Pair}")];
    }

    private string Summary()
    {
        var minSubjects = _tested.Min(pairTest => pairTest.Effect.Count);
        var maxSubjects = _tested.Max(pairTest => pairTest.Effect.Count);
        var subjects = minSubjects == maxSubjects ? $"{maxSubjects}" : $"{minSubjects} to {maxSubjects}";
        var passed = $"{_discoveries.Count} of {Wording.Count(_tested.Count, "pair")}";
        var rings = _discoveries.Count > 0 ? " (bold rings)" : "";
        return $"{passed} pass FDR {GroupMap.FalseDiscoveryRate:0%}{rings}; n = {subjects} subjects";
    }
}
