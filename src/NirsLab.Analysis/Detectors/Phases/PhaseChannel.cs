using NirsLab.Analysis.Detectors.Comparison;

namespace NirsLab.Analysis.Detectors.Phases;

/// <summary>Every window of one pair, or of the long pairs' mean, in the phase plane.</summary>
/// <param name="Pair">Null for the mean.</param>
/// <param name="Electrodes">The electrodes whose mean times its circles; null without EEG.</param>
public sealed record PhaseChannel(OptodePair? Pair, string? Electrodes, IReadOnlyList<PhaseTrial> Trials)
{
    public Detections Count(PhaseForm form) =>
        Detections.Of(Trials.Select(trial => (trial.Window.IsTask, trial.Fires(form))));

    /// <summary>
    /// Returns how far a window's circle is from the rest circle. Without EEG to time it, the circle is drawn at the
    /// farthest point.
    /// </summary>
    public double RadiusChange(int window)
    {
        var trial = Trials[window];
        var farthestRadius = trial.Farthest?.Vector.Magnitude ?? double.NaN;
        var radius = Electrodes is null ? farthestRadius : trial.BurstEndRadius;
        return Math.Abs(radius - trial.RestRadius);
    }
}
