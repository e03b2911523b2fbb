using MathNet.Numerics;

namespace NirsLab.Signal.Filters;

/// <summary>
/// A Kaiser-windowed sinc that reads a signal between its samples, and stops what the lower of two rates cannot carry.
/// </summary>
internal sealed class SincKernel
{
    // Linear interpolation between this many table points is accurate to a few parts in a million.
    private const int PointsPerPeriod = 512;

    private readonly double[] _table;
    private readonly double _pointsPerSample;

    /// <param name="ratio">The new rate over the old.</param>
    /// <param name="periods">The reach to each side, in periods of the lower rate.</param>
    /// <param name="cutOff">The cut-off frequency, as a share of the lower rate.</param>
    private SincKernel(double ratio, int periods, double cutOff, double beta)
    {
        // At an unchanged rate nothing can alias, and a full-band sinc leaves the samples as they are.
        cutOff = ratio == 1 ? 0.5 : cutOff;
        Reach = (int)Math.Ceiling(periods / Math.Min(1, ratio));
        _pointsPerSample = PointsPerPeriod * Math.Min(1, ratio);
        _table = new double[(periods * PointsPerPeriod) + 1];
        for (var point = 0; point < _table.Length; point++)
        {
            var distance = (double)point / PointsPerPeriod;
            var kaiser = SpecialFunctions.BesselI0(beta * Math.Sqrt(1 - Math.Pow(distance / periods, 2)));
            _table[point] = Trig.Sinc(2 * cutOff * distance) * kaiser;
        }
    }

    /// <summary>How many input samples it spans to each side.</summary>
    public int Reach { get; }

    /// <summary>Returns a kernel that passes up to 0.4 of the lower rate, and is 75 dB down from 0.5.</summary>
    public static SincKernel Sharp(double ratio) => new(ratio, periods: 25, cutOff: 0.45, beta: 7.8);

    /// <summary>Returns a kernel that passes up to 0.3 of the lower rate, and is 60 dB down from 0.5.</summary>
    public static SincKernel Brief(double ratio) => new(ratio, periods: 10, cutOff: 0.4, beta: 6);

    /// <summary>
    /// Fills in weights that sum to 1 for 2 · <see cref="Reach"/> samples. They read the signal this fraction of the
    /// way between the two middle samples.
    /// </summary>
    public void Weigh(double fraction, Span<double> weights)
    {
        var sum = 0.0;
        for (var tap = 0; tap < weights.Length; tap++)
        {
            var place = Math.Abs(tap - (Reach - 1) - fraction) * _pointsPerSample;
            var point = (int)place;
            weights[tap] = 0;
            if (point + 1 < _table.Length)
            {
                weights[tap] = _table[point] + ((place - point) * (_table[point + 1] - _table[point]));
            }

            sum += weights[tap];
        }

        foreach (ref var weight in weights)
        {
            weight /= sum;
        }
    }
}
