namespace NirsLab.Signal.Cleaning;

internal enum ScalpRegressor
{
    Nearest,
    Mean,
}

internal enum ScalpFit
{
    /// <summary>Least squares over the past, with older samples counting less.</summary>
    Recursive,

    Offline,
}

/// <summary>Takes off each long channel what a short one of the same wavelength or hemoglobin explains. Short channels pass unchanged.</summary>
[Step(
    "short",
    "Short-channel regression",
    "Removes the scalp's signal, as the short pairs see it, from the long pairs."
)]
internal sealed record ShortChannelRegression(
    [Setting("regressor", "Short channel")] ScalpRegressor Regressor = ScalpRegressor.Nearest,
    [Setting("fit", "Fit")] ScalpFit Fit = ScalpFit.Recursive,
    [Setting("memory", "Memory, if recursive (s)", Min = 5, Max = 3600)] double MemorySeconds = 120
) : Stage
{
    // A fit on less than this would follow the response itself.
    private const double WarmUpSeconds = 5;

    public override bool IsCausal => Fit == ScalpFit.Recursive;

    public override IReadOnlyList<StreamKind> Takes => [StreamKind.OpticalDensity, StreamKind.Hemoglobin];

    public override string Describe() =>
        $"regression on the {(Regressor == ScalpRegressor.Nearest ? "nearest short channel" : "mean of the short channels")}, "
        + (
            IsCausal
                ? $"by recursive least squares with a memory of {MemorySeconds} s"
                : "fitted on the whole recording"
        );

    protected override StageRun Begin(StreamInfo input, StageContext context)
    {
        OptodePair PairOf(int column) => ((OpticalKey)input.Channels[column].Key).Pair;
        var targets = (
            from alike in Series.Alike(input)
            let shorts = Array.FindAll(alike, column => context.Montage.IsShort(PairOf(column)))
            where shorts.Length > 0
            from column in alike.Except(shorts)
            select (column, shorts.OrderBy(other => Apart(context.Montage, PairOf(column), PairOf(other))).ToArray())
        ).ToArray();
        if (targets.Length == 0)
        {
            throw Refusal($"it needs long pairs, and short ones under {Montage.ShortPairLimitMm} mm.");
        }

        return IsCausal
            ? new Run(input, targets, this)
            : new WholeRun(input, (columns, _) =>
                Array.ForEach(targets, target => Regress(columns, target.column, target.Item2))
            );
    }

    private static double Apart(Montage montage, OptodePair first, OptodePair second)
    {
        static Point3 Place(Optode? optode) =>
            optode?.PositionMm ?? (optode?.FlatPositionMm is { } flat ? new Point3(flat.X, flat.Y, 0) : default);
        Point3 Middle(OptodePair pair) =>
            Place(montage.Source(pair.Source)).Plus(Place(montage.Detector(pair.Detector))).Times(0.5);
        return Middle(first).DistanceTo(Middle(second));
    }

    private void Regress(double[][] columns, int column, int[] shorts)
    {
        var usable = shorts
            .Where(other => Series.Varies(columns[other]))
            .Take(Regressor == ScalpRegressor.Nearest ? 1 : shorts.Length)
            .Select(other => (Values: Series.Bridged(columns[other]), Mean: Series.Mean(columns[other])))
            .ToList();
        var target = columns[column];
        double[] scalp =
        [
            .. target.Select(
                (value, sample) =>
                    double.IsFinite(value) ? usable.Sum(other => other.Values[sample] - other.Mean) : double.NaN
            ),
        ];
        if (Series.Varies(scalp))
        {
            var scalpMean = Series.Mean(scalp);
            var targetMean = Series.Mean(target);
            var slope =
                Series.Mean(scalp.Zip(target, (x, y) => (x - scalpMean) * (y - targetMean)))
                / Series.Mean(scalp.Select(x => (x - scalpMean) * (x - scalpMean)));
            columns[column] = [.. target.Zip(scalp, (y, x) => y - (slope * (x - scalpMean)))];
        }
    }

    private struct Moments
    {
        public double Weight,
            MeanX,
            MeanY,
            Xx,
            Xy;
        public long Count;
    }

    private sealed class Run(StreamInfo stream, (int Column, int[] Shorts)[] targets, ShortChannelRegression settings)
        : StageRun
    {
        private readonly Moments[] _moments = new Moments[targets.Length];
        private readonly double _forgetting = Math.Exp(-1 / (settings.MemorySeconds * stream.RateHz));

        public override StreamInfo Output => stream;

        public override SampleBlock Process(SampleBlock block)
        {
            var output = OutputFor(block);
            block.Values.CopyTo(output.Values, 0);
            for (var sample = 0; sample < block.SampleCount; sample++)
            {
                for (var target = 0; target < targets.Length; target++)
                {
                    var (column, shorts) = targets[target];
                    output.Values[(sample * block.ChannelCount) + column] = Clean(
                        ref _moments[target],
                        Scalp(block.Row(sample), shorts),
                        block[sample, column]
                    );
                }
            }

            return output;
        }

        /// <summary>When the nearest short channel is missing, the next stands in.</summary>
        private double Scalp(ReadOnlySpan<double> row, int[] shorts)
        {
            var sum = 0.0;
            var count = 0;
            for (
                var index = 0;
                index < shorts.Length && (count == 0 || settings.Regressor == ScalpRegressor.Mean);
                index++
            )
            {
                (sum, count) = double.IsFinite(row[shorts[index]])
                    ? (sum + row[shorts[index]], count + 1)
                    : (sum, count);
            }

            return sum / count;
        }

        private double Clean(ref Moments moments, double x, double y)
        {
            if (!double.IsFinite(x) || !double.IsFinite(y))
            {
                return double.IsFinite(y) ? y : double.NaN;
            }

            var step = x - moments.MeanX;
            moments.Weight = (_forgetting * moments.Weight) + 1;
            moments.MeanX += step / moments.Weight;
            moments.MeanY += (y - moments.MeanY) / moments.Weight;
            moments.Xx = (_forgetting * moments.Xx) + (step * (x - moments.MeanX));
            moments.Xy = (_forgetting * moments.Xy) + (step * (y - moments.MeanY));
            var trust = Math.Min(1, ++moments.Count / (WarmUpSeconds * stream.RateHz));
            return moments.Xx > 1e-24 ? y - (trust * moments.Xy / moments.Xx * x) : y;
        }
    }
}
