using Microsoft.AspNetCore.Components;
using NirsLab.Analysis.Detectors.Phases;

namespace NirsLab.Web.Features.Detectors;

/// <summary>
/// Head maps of how far each pair moves from its rest circle, for the rest and for a few trials at a time.
/// </summary>
public sealed partial class RadiusMaps
{
    private const int TrialsAtOnce = 7;

    // The scale ends at this quantile of the radii, so that one outlying pair does not flatten the others.
    private const double ScaleQuantile = 0.9;

    private VectorPhaseAnalysis? _drawn;
    private List<RadiusMap> _trialMaps = [];
    private List<RadiusMap> _restMaps = [];
    private double _scale;

    [Parameter, EditorRequired]
    public VectorPhaseAnalysis Phases { get; set; } = null!;

    /// <summary>The index of the chosen window. The maps that are shown are those around it.</summary>
    [Parameter]
    public int Window { get; set; }

    [Parameter]
    public string Pair { get; set; } = "";

    [Parameter]
    public EventCallback<string> PairChosen { get; set; }

    protected override void OnParametersSet()
    {
        if (_drawn == Phases)
        {
            return;
        }

        _drawn = Phases;
        var trials = Phases.Mean.Trials;
        var taskWindows = Enumerable.Range(0, trials.Count).Where(index => trials[index].Window.IsTask).ToList();
        var restWindows = Enumerable.Range(0, trials.Count).Except(taskWindows).ToList();
        _trialMaps = [.. taskWindows.Select(MapOfTrial)];
        _restMaps = [];
        if (restWindows.Count > 0)
        {
            var radii = Phases.RadiusMap([.. restWindows]);
            _restMaps.Add(new RadiusMap("Mean of the rest windows", Window: null, radii));
        }

        var allRadii = _trialMaps.Concat(_restMaps).SelectMany(map => map.Radii.Values);
        var sorted = allRadii.Where(double.IsFinite).Order().ToList();
        _scale = sorted.ElementAtOrDefault((int)(ScaleQuantile * sorted.Count));
    }

    private RadiusMap MapOfTrial(int window)
    {
        var caption = PhasePanel.NameOf(Phases.Mean.Trials[window].Window);
        return new RadiusMap(caption, window, Phases.RadiusMap([window]));
    }

    private IEnumerable<RadiusMap> ShownMaps()
    {
        var page = _trialMaps.Count(map => map.Window < Window) / TrialsAtOnce;
        return _restMaps.Concat(_trialMaps.Skip(page * TrialsAtOnce).Take(TrialsAtOnce));
    }

    private sealed record RadiusMap(string Caption, int? Window, Dictionary<string, double> Radii);
}
