using Microsoft.AspNetCore.Components;
using NirsLab.Analysis.Detectors.Comparison;
using NirsLab.Analysis.Detectors.Phases;
using NirsLab.Web.Charts;

namespace NirsLab.Web.Features.Detectors;

public sealed partial class PhasePanel
{
    private static readonly (PhaseForm, string)[] Forms =
    [
        (PhaseForm.RestCircle, "Rest circle"),
        (PhaseForm.DualCircle, "Dual circle"),
        (PhaseForm.EegTimed, "EEG-timed circle"),
        (PhaseForm.EegAlone, "EEG burst alone"),
        (PhaseForm.EegOrCircle, "EEG burst or its circle"),
        (PhaseForm.EegAndCircle, "EEG burst and its circle"),
    ];

    private VectorPhaseAnalysis? _shown;
    private string _pair = "";
    private int _window;
    private Figure? _plane;

    [Parameter, EditorRequired]
    public VectorPhaseAnalysis Phases { get; set; } = null!;

    private PhaseChannel Channel => Phases.Pairs.FirstOrDefault(channel => $"{channel.Pair}" == _pair) ?? Phases.Mean;

    private PhaseTrial? Trial => Channel.Trials.ElementAtOrDefault(_window);

    private IEnumerable<ScoredWindow> Windows => Channel.Trials.Select(trial => trial.Window);

    private IEnumerable<(string, string)> ChannelOptions =>
        Phases.Pairs.Select(channel => ($"{channel.Pair}", $"{channel.Pair}")).Prepend(("", "Mean of the long pairs"));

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
        if (_shown != Phases)
        {
            _shown = Phases;
            Choose(_pair, Math.Max(0, Windows.ToList().FindIndex(window => window.IsTask)));
        }
    }

    private void Choose(string pair, int window)
    {
        _pair = pair;
        _window = window;
        _plane = Trial is { Path.Count: > 0 } trial ? DetectorFigures.PhasePlane(trial, Phases.Unit) : null;
    }

    private string Summary(PhaseTrial trial) =>
        trial.Farthest is var (seconds, vector)
            ? $"{NameOf(trial.Window)} is farthest out after {seconds - trial.Window.StartSeconds:0.0} s, in phase {vector.Phase} ({(vector.IsInitialDip ? "initial dip" : "main response")}): "
                + $"magnitude {vector.Magnitude:0.000}, HbT {vector.Hbt:0.000} and COE {vector.Coe:0.000} {Phases.Unit}. "
                + (
                    double.IsFinite(trial.RestRadius)
                        ? $"The rest circle's radius is {trial.RestRadius:0.000} {Phases.Unit}."
                        : "There is no rest circle: this channel has too little opening rest."
                )
            : "This channel is masked, or lacks HbO or HbR, in this window. Choose another channel or trial.";
}
