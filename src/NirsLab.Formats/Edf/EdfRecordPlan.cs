using System.Globalization;

namespace NirsLab.Formats.Edf;

/// <summary>
/// Holds the duration of an EDF record, and each stream's number of samples in it. EDF has no field for a rate: readers
/// divide the samples by the duration.
/// </summary>
/// <param name="RateError">The largest relative error of a stream's rate.</param>
internal sealed record EdfRecordPlan(decimal Seconds, int[] Samples, double RateError)
{
    // A rate whose relative error is no more than this counts as exact.
    private const double ExactRateError = 1e-11;
    private const int AdvisedBytes = 61_440;

    // Common readers refuse larger records.
    private const int MaxBytes = 10_000_000;

    // A record holds at least one sample of the slowest stream, and is refused if that makes it larger than this.
    private const int MaxUnavoidableBytes = 20 * MaxBytes;
    private const int MaxSlowestSamples = 200_000;

    // Long records mean much padding, so they are used only where short ones would let a stream drift by a millisecond.
    private const double ShortRecordSeconds = 10;
    private const double LongRecordSeconds = 120;
    private const double MaxShortRecordDriftSeconds = 1e-3;

    // If no record length is exact, one that needs no padding is preferred as long as its drift and its relative error
    // stay within these.
    private const double DriftToSavePaddingSeconds = 1e-4;
    private const double MaxErrorToSavePadding = 1e-6;

    // The header's field holds a digit, the point and this many decimals.
    private const int MaxDecimals = 6;
    private const double MicrosecondInSeconds = 1e-6;
    private const double RoundingAllowance = 1e-6;

    /// <summary>
    /// Chooses the record length that gives the streams' rates most exactly. Among equally exact ones it prefers one
    /// that needs no padding, and then the one nearest to the usual length.
    /// </summary>
    public static EdfRecordPlan For(IReadOnlyList<EdfGrid> grids, IReadOnlyList<int> channelCounts)
    {
        var rates = grids.Select(grid => grid.Note.RateHz).ToArray();
        var slowestHz = rates.Min();
        var totalSeconds = grids.Max(grid => grid.End / grid.Note.RateHz);
        var bytesPerSecond = rates.Zip(channelCounts, (rate, count) => EdfHeader.EdfSampleBytes * rate * count).Sum();
        if (bytesPerSecond / slowestHz > MaxUnavoidableBytes)
        {
            throw new InputException(
                "Its streams' rates are too far apart for the records of one EDF file. Choose another format."
            );
        }

        var usualSeconds = Math.Min(totalSeconds, Math.Min(1, AdvisedBytes / bytesPerSecond));
        var maxSeconds = Math.Min(totalSeconds, MaxBytes / bytesPerSecond);
        var tolerableError = Math.Max(
            ExactRateError,
            Math.Min(MaxErrorToSavePadding, DriftToSavePaddingSeconds / totalSeconds)
        );

        // Tuples are compared item by item, so the first item matters most.
        (bool IsInexact, bool PadsOrDrifts, double Error, double LengthMismatch) Cost(EdfRecordPlan plan) =>
            (
                plan.RateError > ExactRateError,
                plan.NeedsPadding(grids) || plan.RateError > tolerableError,
                Math.Max(plan.RateError, ExactRateError),
                Math.Abs(Math.Log((double)plan.Seconds / usualSeconds))
            );

        EdfRecordPlan Best(double limitSeconds)
        {
            var samplesWithinLimit = (Math.Min(limitSeconds, maxSeconds) * slowestHz) + RoundingAllowance;
            var maxSamples = (int)Math.Clamp(samplesWithinLimit, 1, MaxSlowestSamples);
            var tenthOfUsualSamples = Math.Ceiling(usualSeconds / 10 * slowestHz);
            var minSamples = (int)Math.Clamp(tenthOfUsualSamples, 1, maxSamples);
            var counts = Enumerable.Range(minSamples, maxSamples - minSamples + 1);
            return counts.Select(count => PlanNear(count / slowestHz, rates)).MinBy(Cost)!;
        }

        var shortPlan = Best(ShortRecordSeconds);
        return shortPlan.RateError * totalSeconds <= MaxShortRecordDriftSeconds ? shortPlan : Best(LongRecordSeconds);
    }

    public long RecordCount(IReadOnlyList<EdfGrid> grids) =>
        grids.Select((grid, index) => ((grid.End - 1) / Samples[index]) + 1).Max();

    public override string ToString() => Seconds.ToString("0.######", CultureInfo.InvariantCulture);

    private static EdfRecordPlan PlanNear(double seconds, double[] rates)
    {
        var samples = Array.ConvertAll(rates, rate => Math.Max(1, (int)Math.Round(seconds * rate)));

        // The fastest stream needs its timing most, so the duration is fitted to it.
        var fittedSeconds = samples.Max() / rates.Max();
        var extraWholeDigits = (int)Math.Log10(Math.Max(1, fittedSeconds));
        var decimals = Math.Clamp(MaxDecimals - extraWholeDigits, 0, MaxDecimals);
        var writtenSeconds = Math.Max(MicrosecondInSeconds, Math.Round(fittedSeconds, decimals));
        var rateError = samples.Zip(rates, (count, rate) => Math.Abs((count / writtenSeconds / rate) - 1)).Max();
        return new EdfRecordPlan((decimal)writtenSeconds, samples, rateError);
    }

    private bool NeedsPadding(IReadOnlyList<EdfGrid> grids) =>
        grids.Where((grid, index) => grid.End % Samples[index] != 0).Any();
}
