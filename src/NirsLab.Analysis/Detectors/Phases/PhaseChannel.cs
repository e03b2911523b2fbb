using NirsLab.Analysis.Detectors.Comparison;

namespace NirsLab.Analysis.Detectors.Phases;

/// <summary>Every window of one pair, or of the long pairs' mean, in the phase plane.</summary>
/// <param name="Pair">Null for the mean.</param>
/// <param name="Electrodes">
/// The names of the electrodes whose mean EEG sets the time of the circles, or null without EEG.
/// </param>
public sealed record PhaseChannel(OptodePair? Pair, string? Electrodes, IReadOnlyList<PhaseTrial> Trials)
{
    public Detections Count(PhaseForm form) =>
        Detections.Of(Trials.Select(trial => (trial.Window.IsTask, trial.Fires(form))));

    /// <summary>
    /// Returns how much a window's radius differs from the rest circle's. The radius is taken at the end of the EEG
    /// burst or, without EEG, at the path's farthest point.
    /// </summary>
    public double RadiusChange(int window)
    {
        var trial = Trials[window];
        var farthestRadius = trial.Farthest?.Vector.Magnitude ?? double.NaN;
        var radius = Electrodes is null ? farthestRadius : trial.BurstEndRadius;
        return Math.Abs(radius - trial.RestRadius);
    }
}
