using MathNet.Numerics;

namespace NirsLab.Signal.Filters;

/// <summary>A Kaiser-windowed sinc that reads a signal between its samples, and stops what the lower of two rates cannot carry.</summary>
internal sealed class SincKernel
{
    // Straight lines between this many points are right to a few parts in a million.
    private const int PointsPerPeriod = 512;

    private readonly double[] _table;
    private readonly double _pointsPerSample;

    /// <param name="ratio">The new rate over the old.</param>
    /// <param name="periods">The reach to each side, in periods of the lower rate.</param>
    /// <param name="cutOff">As a share of the lower rate.</param>
    private SincKernel(double ratio, int periods, double cutOff, double beta)
    {
        // At an unchanged rate nothing can alias, and a full-band sinc leaves the samples as they are.
        cutOff = ratio == 1 ? 0.5 : cutOff;
        Reach = (int)Math.Ceiling(periods / Math.Min(1, ratio));
        _pointsPerSample = PointsPerPeriod * Math.Min(1, ratio);
        _table =
        [
            .. Enumerable
                .Range(0, (periods * PointsPerPeriod) + 1)
                .Select(point => (double)point / PointsPerPeriod)
                .Select(away =>
                    Trig.Sinc(2 * cutOff * away)
                    * SpecialFunctions.BesselI0(beta * Math.Sqrt(1 - Math.Pow(away / periods, 2)))
                ),
        ];
    }

    /// <summary>How many input samples it spans to each side.</summary>
    public int Reach { get; }

    /// <summary>Passes up to 0.4 of the lower rate, and is 75 dB down from 0.5.</summary>
    public static SincKernel Sharp(double ratio) => new(ratio, 25, 0.45, 7.8);

    /// <summary>Passes up to 0.3 of the lower rate, and is 60 dB down from 0.5.</summary>
    public static SincKernel Brief(double ratio) => new(ratio, 10, 0.4, 6);

    /// <summary>Weights for 2 · <see cref="Reach"/> samples that sum to 1, for a place this far from the one before the middle to the next.</summary>
    public void Weigh(double fraction, Span<double> weights)
    {
        var sum = 0.0;
        for (var tap = 0; tap < weights.Length; tap++)
        {
            var place = Math.Abs(tap - (Reach - 1) - fraction) * _pointsPerSample;
            var point = (int)place;
            sum += weights[tap] =
                point + 1 < _table.Length ? _table[point] + ((place - point) * (_table[point + 1] - _table[point])) : 0;
        }

        foreach (ref var weight in weights)
        {
            weight /= sum;
        }
    }
}
