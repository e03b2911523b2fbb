namespace NirsLab.Devices.Simulator;

/// <summary>
/// Simulates an oscillation of about unit height whose rate and height wander, as a body's rhythms do.
/// </summary>
/// <param name="rateSpread">The rate's standard deviation, as a share of it.</param>
/// <param name="overtone">The height of the second harmonic, which gives a pulse its steep rise.</param>
internal sealed class Rhythm(
    SeededNoise noise,
    double stepSeconds,
    double rateHz,
    double rateSpread,
    double overtone = 0
)
{
    private const double MemoryCycles = 8;
    private const double HeightSpread = 0.2;

    private readonly RandomDrift _rate = new(noise, stepSeconds, rateSpread, MemoryCycles / rateHz);
    private readonly RandomDrift _height = new(noise, stepSeconds, HeightSpread, MemoryCycles / rateHz);
    private double _phase = noise.Between(0, Math.Tau);

    public double Value => Math.Exp(_height.Value) * (Math.Sin(_phase) + (overtone * Math.Sin(2 * _phase)));

    public void Advance()
    {
        _rate.Advance();
        _height.Advance();
        _phase = (_phase + (Math.Tau * rateHz * Math.Exp(_rate.Value) * stepSeconds)) % Math.Tau;
    }
}
