using NirsLab.Analysis.Detectors.Comparison;

namespace NirsLab.Analysis.Detectors.Phases;

internal enum PhaseForm
{
    RestCircle,
    DualCircle,
    EegTimed,
    EegAlone,
    EegOrCircle,
    EegAndCircle,
}

/// <summary>One window's path through the phase plane, and its circles. A radius that cannot be known is NaN.</summary>
/// <param name="Path">From the window's start. Empty if the window has a hole.</param>
internal sealed record PhaseTrial(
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

    public (double Seconds, PhaseVector Vector)? Farthest =>
        Path.Count == 0
            ? null
            : Path.Where(point => point.Seconds >= Window.FromSeconds).MaxBy(point => point.Vector.Magnitude);

    /// <summary>Null if this window lacks what the form needs.</summary>
    public bool? Fires(PhaseForm form) =>
        (form, Burst) switch
        {
            (PhaseForm.RestCircle, _) => Leaves(RestRadius, Window.StartSeconds),
            (_, null) => null,
            (PhaseForm.DualCircle, _) => Leaves(Math.Max(RestRadius, PeakPowerRadius), Burst.PeakSeconds),
            (PhaseForm.EegAlone, _) => Burst.IsActive,
            _ => Leaves(BurstEndRadius, Burst.EndSeconds) is not { } leaves ? null
            : form == PhaseForm.EegOrCircle ? leaves || Burst.IsActive
            : leaves && (form == PhaseForm.EegTimed || Burst.IsActive),
        };

    private bool? Leaves(double radius, double afterSeconds) =>
        Path.Count == 0 || double.IsNaN(radius)
            ? null
            : Path.Any(point =>
                point.Seconds >= Math.Max(afterSeconds, Window.FromSeconds) && point.Vector.Magnitude > radius
            );

    private double MagnitudeAt(double? seconds) =>
        seconds is { } time && Path.Count > 0
            ? Path.MinBy(point => Math.Abs(point.Seconds - time)).Vector.Magnitude
            : double.NaN;
}
