using MathNet.Numerics;
using NirsLab.Signal.Cleaning;

namespace NirsLab.Signal.Filters;

/// <summary>
/// Subtracts each channel's polynomial trend. It fits against the samples' times, so a gap does not bend the trend.
/// </summary>
[Step("detrend", "Detrend", "Subtracts each channel's best-fitting line, or other polynomial.")]
internal sealed record Detrend([Setting("degree", "Degree (0 is the mean, 1 a line)", Min = 0, Max = 6)] int Degree = 1)
    : Stage
{
    public override bool IsCausal => false;

    public override IReadOnlyList<StreamKind> Takes => AnyKind;

    public override bool KeepsLevel => false;

    public override string Describe() =>
        Degree switch
        {
            0 => "removal of the mean",
            1 => "linear detrending",
            _ => $"detrending by a polynomial of degree {Degree}",
        };

    protected override StageRun Begin(StreamInfo input, StageContext context) =>
        WholeRun.InParallel(input, Detrended, context.Cancellation);

    private double[] Detrended(double[] values, double[] times)
    {
        int[] known =
        [
            .. Enumerable
                .Range(0, values.Length)
                .Where(sample => double.IsFinite(values[sample]) && double.IsFinite(times[sample])),
        ];
        var knownTimes = Array.ConvertAll(known, sample => times[sample]);
        var knownValues = Array.ConvertAll(known, sample => values[sample] - values[known[0]]);
        Array.Fill(values, double.NaN);
        if (known.Length == 0)
        {
            return values;
        }

        // The times are scaled to run from −1 to 1, since powers of raw seconds would make the fit ill-conditioned.
        var first = knownTimes.Min();
        var span = knownTimes.Max() - first;
        var scaledTimes = Array.ConvertAll(knownTimes, time => span > 0 ? (2 * (time - first) / span) - 1 : 0);

        // A polynomial needs one more distinct time than its degree.
        var degree = scaledTimes.Distinct().Take(Degree + 1).Count() - 1;
        var coefficients = Fit.Polynomial(scaledTimes, knownValues, degree);
        for (var index = 0; index < known.Length; index++)
        {
            values[known[index]] = knownValues[index] - Polynomial.Evaluate(scaledTimes[index], coefficients);
        }

        return values;
    }
}
