using System.Diagnostics;

namespace NirsLab.Signal.Cleaning;

/// <summary>Which short channels stand for the scalp under a long channel.</summary>
public enum ScalpRegressor
{
    Nearest,
    Mean,
}

/// <summary>Which samples the regression on the scalp is fitted to.</summary>
public enum ScalpFit
{
    /// <summary>The fit is by least squares over the past, with older samples counting less.</summary>
    Recursive,

    /// <summary>The fit is to the whole recording.</summary>
    Offline,
}

/// <summary>
/// Takes off each long channel what a short one of the same wavelength or hemoglobin explains. Short channels pass
/// unchanged.
/// </summary>
[Step(
    "short",
    "Short-channel regression",
    "Removes the scalp's signal, as the short pairs see it, from the long pairs.",
    Role = StageRole.Scalp
)]
public sealed record ShortChannelRegression(
    [Setting("regressor", "Short channel")] ScalpRegressor Regressor = ScalpRegressor.Nearest,
    [Setting("fit", "Fit")] ScalpFit Fit = ScalpFit.Recursive,
    [Setting("memory", "Memory, if recursive (s)", Min = 5, Max = 3600)] double MemorySeconds = 120
) : Stage
{
    // The correction fades in over this time, since a fit to fewer samples would remove the response itself.
    private const double WarmUpSeconds = 5;

    public override bool IsCausal => Fit == ScalpFit.Recursive;

    public override IReadOnlyList<StreamKind> Takes => [StreamKind.OpticalDensity, StreamKind.Hemoglobin];

    public override string Describe()
    {
        var regressor = Regressor switch
        {
            ScalpRegressor.Nearest => "nearest short channel",
            ScalpRegressor.Mean => "mean of the short channels",
            _ => throw new UnreachableException($"The regressor {Regressor} has no wording."),
        };
        var fit = IsCausal
            ? $"by recursive least squares with a memory of {MemorySeconds} s"
            : "fitted on the whole recording";
        return $"regression on the {regressor}, {fit}";
    }

    protected override StageRun Begin(StreamInfo input, StageContext context)
    {
        var targets = FindTargets(input, context.Montage);
        if (targets.Length == 0)
        {
            throw Refusal($"it needs long pairs, and short ones under {Montage.ShortPairLimitMm} mm.");
        }

        if (IsCausal)
        {
            return new Run(input, targets, this);
        }

        return new WholeRun(input, RegressAll, context.Cancellation);

        void RegressAll(double[][] columns, double[] times)
        {
            foreach (var target in targets)
            {
                context.Cancellation.ThrowIfCancellationRequested();
                Regress(columns, target.Column, target.Shorts);
            }
        }
    }

    private static Target[] FindTargets(StreamInfo input, Montage montage)
    {
        OptodePair PairOf(int column) => ((OpticalKey)input.Channels[column].Key).Pair;

        var targets = new List<Target>();
        foreach (var alike in TimeSeries.Alike(input))
        {
            var shorts = Array.FindAll(alike, column => montage.IsShort(PairOf(column)));
            if (shorts.Length == 0)
            {
                continue;
            }

            foreach (var column in alike.Except(shorts))
            {
                var nearestFirst = shorts.OrderBy(other => DistanceMm(montage, PairOf(column), PairOf(other)));
                targets.Add(new Target(column, [.. nearestFirst]));
            }
        }

        return [.. targets];
    }

    private static double DistanceMm(Montage montage, OptodePair first, OptodePair second)
    {
        static Point3 PositionOf(Optode? optode)
        {
            if (optode?.PositionMm is { } position)
            {
                return position;
            }

            return optode?.FlatPositionMm is { } flat ? new Point3(flat.X, flat.Y, 0) : default;
        }
        Point3 Middle(OptodePair pair) =>
            PositionOf(montage.Source(pair.Source)).Plus(PositionOf(montage.Detector(pair.Detector))).Times(0.5);
        return Middle(first).DistanceTo(Middle(second));
    }

    private void Regress(double[][] columns, int column, int[] shorts)
    {
        var wantedCount = Regressor == ScalpRegressor.Nearest ? 1 : shorts.Length;
        var usable = shorts
            .Where(other => TimeSeries.Varies(columns[other]))
            .Take(wantedCount)
            .Select(other => (Values: TimeSeries.Bridged(columns[other]), Mean: TimeSeries.Mean(columns[other])))
            .ToList();
        var target = columns[column];
        double ScalpAt(int sample) => usable.Sum(other => other.Values[sample] - other.Mean);
        double[] scalp = [.. target.Select((value, sample) => double.IsFinite(value) ? ScalpAt(sample) : double.NaN)];
        if (TimeSeries.Varies(scalp))
        {
            var scalpMean = TimeSeries.Mean(scalp);
            var targetMean = TimeSeries.Mean(target);
            var covariance = TimeSeries.Mean(scalp.Zip(target, (x, y) => (x - scalpMean) * (y - targetMean)));
            var variance = TimeSeries.Mean(scalp.Select(x => (x - scalpMean) * (x - scalpMean)));
            var slope = covariance / variance;
            columns[column] = [.. target.Zip(scalp, (y, x) => y - (slope * (x - scalpMean)))];
        }
    }

    /// <summary>A long channel, and the short channels of its kind from the nearest to the farthest.</summary>
    private readonly record struct Target(int Column, int[] Shorts);

    /// <summary>The running sums of the regression of a long channel, y, on the scalp, x.</summary>
    private struct Moments
    {
        public double Weight;
        public double MeanX;
        public double MeanY;
        public double Xx;
        public double Xy;
        public long Count;
    }

    /// <summary>Fits and subtracts the scalp recursively, a sample at a time.</summary>
    private sealed class Run(StreamInfo stream, Target[] targets, ShortChannelRegression settings) : StageRun
    {
        private const double MinScalpSquares = 1e-24;

        private readonly Moments[] _moments = new Moments[targets.Length];
        private readonly double _forgettingFactor = Math.Exp(-1 / (settings.MemorySeconds * stream.RateHz));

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

        /// <summary>
        /// Returns the scalp's value in one row. When the nearest short channel is missing, the next stands in.
        /// </summary>
        private double Scalp(ReadOnlySpan<double> row, int[] shorts)
        {
            var sum = 0.0;
            var count = 0;
            foreach (var column in shorts)
            {
                if (!double.IsFinite(row[column]))
                {
                    continue;
                }

                sum += row[column];
                count++;
                if (settings.Regressor == ScalpRegressor.Nearest)
                {
                    break;
                }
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
            moments.Weight = (_forgettingFactor * moments.Weight) + 1;
            moments.MeanX += step / moments.Weight;
            moments.MeanY += (y - moments.MeanY) / moments.Weight;
            moments.Xx = (_forgettingFactor * moments.Xx) + (step * (x - moments.MeanX));
            moments.Xy = (_forgettingFactor * moments.Xy) + (step * (y - moments.MeanY));
            moments.Count++;
            var fadeIn = Math.Min(1, moments.Count / (WarmUpSeconds * stream.RateHz));
            return moments.Xx > MinScalpSquares ? y - (fadeIn * moments.Xy / moments.Xx * x) : y;
        }
    }
}
