using NirsLab.Analysis.Detectors.Comparison;

namespace NirsLab.Analysis.Detectors.Phases;

/// <summary>Every window of one pair, or of the long pairs' mean, in the phase plane.</summary>
/// <param name="Pair">Null for the mean.</param>
/// <param name="Electrodes">Those whose mean times its circles; null without EEG.</param>
internal sealed record PhaseChannel(OptodePair? Pair, string? Electrodes, IReadOnlyList<PhaseTrial> Trials)
{
    public Detections Count(PhaseForm form) =>
        Detections.Of(Trials.Select(trial => (trial.Window.IsTask, trial.Fires(form))));

    /// <summary>How far a window's circle is from the rest circle. Without EEG to time it, it is drawn at the farthest point.</summary>
    public double RadiusChange(int window) =>
        Math.Abs(
            (
                Electrodes is null
                    ? Trials[window].Farthest?.Vector.Magnitude ?? double.NaN
                    : Trials[window].BurstEndRadius
            ) - Trials[window].RestRadius
        );
}
