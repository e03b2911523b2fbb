using MathNet.Numerics.Statistics;

namespace NirsLab.Signal.Cleaning;

internal enum OutlierTarget
{
    Channels,
    Trials,
    Both,
}

/// <summary>Rejection by iterated robust variance. What is rejected becomes NaN in the result; the recording keeps it.</summary>
[Step("outliers", "Outlier rejection", "Blanks channels, or trials, whose variance is far above that of the others.")]
internal sealed record OutlierRejection(
    [Setting("of", "Reject")] OutlierTarget Target = OutlierTarget.Channels,
    [Setting("threshold", "Robust deviations", Above = 0)] double Threshold = 3.5,
    [Setting("after", "Trial ends after its cue (s)", Min = 0, Max = 600)] double AfterSeconds = 10
) : Stage
{
    private const double DeviationsPerMad = 1.4826;

    // In natural logarithms of variance. Without a floor, near-identical channels would make a small difference an outlier.
    private const double SmallestDeviation = 0.25;

    public override bool IsCausal => false;

    public override IReadOnlyList<StreamKind> Takes =>
        [StreamKind.OpticalDensity, StreamKind.Hemoglobin, StreamKind.Eeg];

    public override string Describe() =>
        $"rejection of {(Target == OutlierTarget.Both ? "channels and trials" : Target.ToString().ToLowerInvariant())} whose log variance lies over {Threshold} robust deviations above the median, repeated until none does";

    protected override StageRun Begin(StreamInfo input, StageContext context) => new WholeRun(input, (columns, times) =>
        {
            if (Target != OutlierTarget.Trials)
            {
                RejectChannels(input, context.Montage, columns);
            }

            if (Target != OutlierTarget.Channels)
            {
                RejectTrials(context.Markers, columns, times);
            }
        });

    private List<int> Outliers(IEnumerable<double> variances)
    {
        var kept = variances
            .Index()
            .Where(entry => entry.Item > 0)
            .Select(entry => (entry.Index, Log: Math.Log(entry.Item)))
            .ToList();
        var rejected = new List<int>();
        for (var before = -1; before < rejected.Count && kept.Count > 2; )
        {
            var median = kept.Select(entry => entry.Log).Median();
            var limit =
                median
                + (
                    Threshold
                    * Math.Max(
                        SmallestDeviation,
                        DeviationsPerMad * kept.Select(entry => Math.Abs(entry.Log - median)).Median()
                    )
                );
            before = rejected.Count;
            rejected.AddRange(kept.Where(entry => entry.Log > limit).Select(entry => entry.Index));
            kept.RemoveAll(entry => entry.Log > limit);
        }

        return rejected;
    }

    /// <summary>Like is compared with like, and a pair goes as a whole.</summary>
    private void RejectChannels(StreamInfo input, Montage montage, double[][] columns)
    {
        var groups = Series
            .Alike(input)
            .SelectMany(alike =>
                alike.GroupBy(column => input.Channels[column].Key is OpticalKey key && montage.IsShort(key.Pair))
            );
        var outliers = groups
            .SelectMany(group =>
                Outliers(group.Select(column => Series.Variance(columns[column]))).Select(group.ElementAt)
            )
            .ToHashSet();
        foreach (
            var column in Site.In(input)
                .Where(site => site.Columns.Any(outliers.Contains))
                .SelectMany(site => site.Columns)
        )
        {
            Array.Fill(columns[column], double.NaN);
        }
    }

    private void RejectTrials(IReadOnlyList<Marker> markers, double[][] columns, double[] times)
    {
        var clock = new SampleBlock(times, [], 0);
        var trials = markers
            .Select(marker =>
                clock.CountBefore(marker.OnsetSeconds)..clock.CountBefore(
                    marker.OnsetSeconds + marker.DurationSeconds + AfterSeconds
                )
            )
            .ToList();
        var variances = Array.ConvertAll(columns, column => trials.ConvertAll(trial => Series.Variance(column[trial])));
        var usual = Array.ConvertAll(variances, own => own.Where(double.IsFinite).Median());
        foreach (
            var trial in Outliers(
                trials.Select((_, trial) => Series.Mean(variances.Zip(usual, (own, typical) => own[trial] / typical)))
            )
        )
        {
            Array.ForEach(columns, column => column.AsSpan(trials[trial]).Fill(double.NaN));
        }
    }
}
