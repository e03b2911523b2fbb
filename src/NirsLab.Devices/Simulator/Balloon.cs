namespace NirsLab.Devices.Simulator;

/// <summary>
/// Runs the balloon model of the veins under a patch of cortex. Inflow, volume and hemoglobin are relative to rest.
/// </summary>
internal sealed class Balloon
{
    private const double RestingExtraction = 0.4;
    private const double TransitSeconds = 2;
    private const double ViscoelasticSeconds = 10;
    private const double Stiffness = 0.4;
    private const double PeakInflow = 1.7;
    private const double RampSeconds = 5;

    private double _inflow = 1;

    public double Volume { get; private set; } = 1;

    public double Deoxyhemoglobin { get; private set; } = 1;

    /// <summary>
    /// Total hemoglobin p changes in proportion to the volume v (p' = p·v'/v). Both start at 1, so they are always
    /// equal.
    /// </summary>
    public double TotalHemoglobin => Volume;

    /// <summary>
    /// Takes one fourth-order Runge-Kutta step, in which the inflow ramps towards its peak or back to rest.
    /// </summary>
    public void Advance(bool isActive, double seconds)
    {
        var rampPerSecond = (isActive ? 1 : -1) * (PeakInflow - 1) / RampSeconds;
        double InflowAfter(double elapsed) => Math.Clamp(_inflow + (rampPerSecond * elapsed), 1, PeakInflow);
        (double V, double Q) SlopesAfter(double elapsed, (double V, double Q) slopes) =>
            Slopes(InflowAfter(elapsed), Volume + (slopes.V * elapsed), Deoxyhemoglobin + (slopes.Q * elapsed));

        var first = SlopesAfter(0, default);
        var second = SlopesAfter(seconds / 2, first);
        var third = SlopesAfter(seconds / 2, second);
        var fourth = SlopesAfter(seconds, third);
        Volume += seconds / 6 * (first.V + (2 * second.V) + (2 * third.V) + fourth.V);
        Deoxyhemoglobin += seconds / 6 * (first.Q + (2 * second.Q) + (2 * third.Q) + fourth.Q);
        _inflow = InflowAfter(seconds);
    }

    /// <summary>Returns the rates of change of the volume, V, and of the deoxyhemoglobin, Q.</summary>
    private static (double V, double Q) Slopes(double inflow, double volume, double deoxyhemoglobin)
    {
        var extraction = 1 - Math.Pow(1 - RestingExtraction, 1 / inflow);
        var volumeSlope = (inflow - Math.Pow(volume, 1 / Stiffness)) / ViscoelasticSeconds;
        var concentration = deoxyhemoglobin / volume;
        var exchange = inflow / TransitSeconds * ((extraction / RestingExtraction) - concentration);
        return (volumeSlope, exchange + (volumeSlope * concentration));
    }
}
