using System.Globalization;

namespace NirsLab.Formats.Edf;

/// <summary>A record's duration, and each stream's samples in it. Their quotient is all that EDF says of a rate.</summary>
/// <param name="RateError">The largest relative error of a stream's rate.</param>
internal sealed record EdfRecordPlan(decimal Seconds, int[] Samples, double RateError)
{
    private const double Exact = 1e-11;
    private const int AdvisedBytes = 61_440;

    // Common readers refuse larger records.
    private const int MostBytes = 10_000_000;

    public static EdfRecordPlan For(IReadOnlyList<EdfGrid> grids, IReadOnlyList<int> channelCounts)
    {
        double[] rates = [.. grids.Select(grid => grid.Note.RateHz)];
        var total = grids.Max(grid => grid.End / grid.Note.RateHz);
        var bytesPerSecond = rates.Zip(channelCounts, (rate, count) => 2 * rate * count).Sum();
        var usual = Math.Min(total, Math.Min(1, AdvisedBytes / bytesPerSecond));
        var longest = Math.Min(total, MostBytes / bytesPerSecond);
        if (bytesPerSecond / rates.Min() > 20 * MostBytes)
        {
            throw new InputException(
                "Its streams' rates are too far apart for the records of one EDF file. Choose another format."
            );
        }

        // Long records mean much padding, so they are used only where short ones would let a stream drift by a millisecond.
        var brief = Best(10);
        return brief.RateError * total <= 1e-3 ? brief : Best(120);

        EdfRecordPlan Best(double limitSeconds)
        {
            var slowest = rates.Min();
            var most = (int)Math.Clamp((Math.Min(limitSeconds, longest) * slowest) + 1e-6, 1, 200_000);
            var least = (int)Math.Clamp(Math.Ceiling(usual / 10 * slowest), 1, most);

            // Where no record is exact, one that needs no padding is worth a tenth of a millisecond of drift.
            return Enumerable
                .Range(least, most - least + 1)
                .Select(count => Near(count / slowest, rates))
                .MinBy(plan =>
                    (
                        plan.RateError > Exact,
                        plan.NeedsPadding(grids) || plan.RateError > Math.Max(Exact, Math.Min(1e-6, 1e-4 / total)),
                        Math.Max(plan.RateError, Exact),
                        Math.Abs(Math.Log((double)plan.Seconds / usual))
                    )
                )!;
        }
    }

    public long RecordCount(IReadOnlyList<EdfGrid> grids) =>
        grids.Select((grid, index) => ((grid.End - 1) / Samples[index]) + 1).Max();

    public override string ToString() => Seconds.ToString("0.######", CultureInfo.InvariantCulture);

    private static EdfRecordPlan Near(double seconds, double[] rates)
    {
        var samples = Array.ConvertAll(rates, rate => Math.Max(1, (int)Math.Round(seconds * rate)));

        // The fastest stream needs its timing most, so the duration is fitted to it.
        var fitted = samples.Max() / rates.Max();
        var written = Math.Max(1e-6, Math.Round(fitted, Math.Clamp(6 - (int)Math.Log10(Math.Max(1, fitted)), 0, 6)));
        return new EdfRecordPlan(
            (decimal)written,
            samples,
            samples.Zip(rates, (count, rate) => Math.Abs((count / written / rate) - 1)).Max()
        );
    }

    private bool NeedsPadding(IReadOnlyList<EdfGrid> grids) =>
        grids.Where((grid, index) => grid.End % Samples[index] != 0).Any();
}
