namespace NirsLab.Devices.Simulator;

/// <summary>
/// Simulates an oscillation of about unit amplitude whose rate and amplitude wander, as a body's rhythms do.
/// </summary>
/// <param name="rateSpread">The rate's standard deviation, as a share of it.</param>
/// <param name="overtone">The amplitude of the second harmonic, which gives a pulse its steep rise.</param>
internal sealed class Rhythm(
    SeededNoise noise,
    double stepSeconds,
    double rateHz,
    double rateSpread,
    double overtone = 0
)
{
    private const double MemoryCycles = 8;
    private const double AmplitudeSpread = 0.2;

    private readonly RandomDrift _rate = new(noise, stepSeconds, rateSpread, MemoryCycles / rateHz);
    private readonly RandomDrift _amplitude = new(noise, stepSeconds, AmplitudeSpread, MemoryCycles / rateHz);
    private double _phase = noise.Between(0, Math.Tau);

    public double Value => Math.Exp(_amplitude.Value) * (Math.Sin(_phase) + (overtone * Math.Sin(2 * _phase)));

    public void Advance()
    {
        _rate.Advance();
        _amplitude.Advance();
        _phase = (_phase + (Math.Tau * rateHz * Math.Exp(_rate.Value) * stepSeconds)) % Math.Tau;
    }
}
