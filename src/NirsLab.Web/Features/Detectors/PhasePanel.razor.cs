using Microsoft.AspNetCore.Components;
using NirsLab.Analysis.Detectors.Comparison;
using NirsLab.Analysis.Detectors.Phases;
using NirsLab.Web.Charts;

namespace NirsLab.Web.Features.Detectors;

/// <summary>Shows the vector phase analysis of one channel, and the path of one of its windows.</summary>
public sealed partial class PhasePanel
{
    private const string MeanOfLongPairs = "";

    private static readonly (PhaseForm, string)[] AllForms =
    [
        (PhaseForm.RestCircle, "Rest circle"),
        (PhaseForm.DualCircle, "Dual circle"),
        (PhaseForm.EegTimed, "EEG-timed circle"),
        (PhaseForm.EegAlone, "EEG burst alone"),
        (PhaseForm.EegOrCircle, "EEG burst or its circle"),
        (PhaseForm.EegAndCircle, "EEG burst and its circle"),
    ];

    private VectorPhaseAnalysis? _drawn;
    private string _pair = MeanOfLongPairs;
    private int _window;
    private Figure? _plane;

    [Parameter, EditorRequired]
    public VectorPhaseAnalysis Phases { get; set; } = null!;

    private PhaseChannel Channel => Phases.Pairs.FirstOrDefault(channel => $"{channel.Pair}" == _pair) ?? Phases.Mean;

    private PhaseTrial? Trial => Channel.Trials.ElementAtOrDefault(_window);

    private IEnumerable<ScoredWindow> Windows => Channel.Trials.Select(trial => trial.Window);

    private IEnumerable<(string, string)> ChannelOptions =>
        Phases
            .Pairs.Select(channel => ($"{channel.Pair}", $"{channel.Pair}"))
            .Prepend((MeanOfLongPairs, "Mean of the long pairs"));

    private IEnumerable<(int, string)> WindowOptions => Windows.Select((window, index) => (index, NameOf(window)));

    // Every form but the first needs EEG.
    private IEnumerable<(PhaseForm, string)> Forms => Channel.Electrodes is null ? AllForms.Take(1) : AllForms;

    internal static string NameOf(ScoredWindow window)
    {
        if (window.IsTask)
        {
            return $"Trial {window.Trial}: {window.Label}";
        }

        if (window.Trial > 0)
        {
            return $"Rest before trial {window.Trial}";
        }

        return $"Rest from {window.StartSeconds:0} s";
    }

    protected override void OnParametersSet()
    {
        if (_drawn != Phases)
        {
            _drawn = Phases;
            var firstTask = Windows.ToList().FindIndex(window => window.IsTask);
            Choose(_pair, Math.Max(0, firstTask));
        }
    }

    private static string OutcomeOf(bool? fires) =>
        fires switch
        {
            true => "Fires",
            false => "Silent",
            null => "–",
        };

    private void Choose(string pair, int window)
    {
        _pair = pair;
        _window = window;
        _plane = Trial is { Path.Count: > 0 } trial ? DetectorFigures.PhasePlane(trial, Phases.Unit) : null;
    }

    private string Summary(PhaseTrial trial)
    {
        if (trial.Farthest is not { } farthest)
        {
            return "This channel is masked, or lacks HbO or HbR, in this window. Choose another channel or trial.";
        }

        var (seconds, vector) = farthest;
        var when = $"after {seconds - trial.Window.StartSeconds:0.0} s";
        var meaning = vector.IsInitialDip ? "initial dip" : "main response";
        var phase = $"phase {vector.Phase} ({meaning})";
        var size = $"magnitude {vector.Magnitude:0.000}, HbT {vector.Hbt:0.000} and COE {vector.Coe:0.000}";
        var restCircle = double.IsFinite(trial.RestRadius)
            ? $"The rest circle's radius is {trial.RestRadius:0.000} {Phases.Unit}."
            : "There is no rest circle: this channel has too little opening rest.";
        return $"{NameOf(trial.Window)} is farthest out {when}, in {phase}: {size} {Phases.Unit}. {restCircle}";
    }
}
