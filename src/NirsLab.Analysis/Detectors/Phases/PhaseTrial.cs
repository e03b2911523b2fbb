using System.Diagnostics;
using NirsLab.Analysis.Detectors.Comparison;

namespace NirsLab.Analysis.Detectors.Phases;

/// <summary>One window's path through the phase plane, and its circles. A radius that cannot be known is NaN.</summary>
/// <param name="Path">The points from the window's start on. It is empty if the window has a hole.</param>
public sealed record PhaseTrial(
    ScoredWindow Window,
    IReadOnlyList<(double Seconds, PhaseVector Vector)> Path,
    double RestRadius,
    EegBurst? Burst
)
{
    /// <summary>The dual form's second circle: the magnitude at the EEG's peak power.</summary>
    public double PeakPowerRadius => MagnitudeAt(Burst?.PeakSeconds);

    /// <summary>The EEG-timed circle: the magnitude when the burst ends.</summary>
    public double BurstEndRadius => MagnitudeAt(Burst?.EndSeconds);

    /// <summary>The point that lies farthest from the origin, once the response can have begun.</summary>
    public (double Seconds, PhaseVector Vector)? Farthest =>
        Path.Count == 0
            ? null
            : Path.Where(point => point.Seconds >= Window.FromSeconds).MaxBy(point => point.Vector.Magnitude);

    /// <summary>
    /// Returns whether a form detects a response here, or null if this window lacks what the form needs.
    /// </summary>
    public bool? Fires(PhaseForm form)
    {
        if (form == PhaseForm.RestCircle)
        {
            return LeavesCircle(RestRadius, Window.StartSeconds);
        }

        if (Burst is null)
        {
            return null;
        }

        if (form == PhaseForm.DualCircle)
        {
            return LeavesCircle(Math.Max(RestRadius, PeakPowerRadius), Burst.PeakSeconds);
        }

        if (form == PhaseForm.EegAlone)
        {
            return Burst.IsActive;
        }

        if (LeavesCircle(BurstEndRadius, Burst.EndSeconds) is not { } leaves)
        {
            return null;
        }

        return form switch
        {
            PhaseForm.EegTimed => leaves,
            PhaseForm.EegOrCircle => leaves || Burst.IsActive,
            PhaseForm.EegAndCircle => leaves && Burst.IsActive,
            _ => throw new UnreachableException($"The form {form} has no rule."),
        };
    }

    private bool? LeavesCircle(double radius, double afterSeconds)
    {
        if (Path.Count == 0 || double.IsNaN(radius))
        {
            return null;
        }

        var fromSeconds = Math.Max(afterSeconds, Window.FromSeconds);
        return Path.Any(point => point.Seconds >= fromSeconds && point.Vector.Magnitude > radius);
    }

    private double MagnitudeAt(double? seconds)
    {
        if (seconds is null || Path.Count == 0)
        {
            return double.NaN;
        }

        var nearest = Path.MinBy(point => Math.Abs(point.Seconds - seconds.Value));
        return nearest.Vector.Magnitude;
    }
}
