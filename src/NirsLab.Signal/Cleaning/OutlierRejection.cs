using System.Diagnostics;
using MathNet.Numerics.Statistics;

namespace NirsLab.Signal.Cleaning;

/// <summary>What outlier rejection examines.</summary>
internal enum OutlierTarget
{
    Channels,
    Trials,
    Both,
}

/// <summary>
/// Rejects channels or trials by iterated robust variance. What is rejected becomes NaN in the result; the recording
/// keeps it.
/// </summary>
[Step("outliers", "Outlier rejection", "Blanks channels, or trials, whose variance is far above that of the others.")]
internal sealed record OutlierRejection(
    [Setting("of", "Reject")] OutlierTarget Target = OutlierTarget.Channels,
    [Setting("threshold", "Robust deviations", Above = 0)] double Threshold = 3.5,
    [Setting("after", "Trial ends after its cue (s)", Min = 0, Max = 600)] double AfterSeconds = 10
) : Stage
{
    private const double DeviationsPerMad = 1.4826;

    // This is the smallest spread that is assumed, in natural logarithms of variance. Without it, a small difference
    // among near-identical channels would count as an outlier.
    private const double MinDeviation = 0.25;

    public override bool IsCausal => false;

    public override IReadOnlyList<StreamKind> Takes =>
        [StreamKind.OpticalDensity, StreamKind.Hemoglobin, StreamKind.Eeg];

    public override string Describe()
    {
        var target = Target switch
        {
            OutlierTarget.Channels => "channels",
            OutlierTarget.Trials => "trials",
            OutlierTarget.Both => "channels and trials",
            _ => throw new UnreachableException($"The target {Target} has no wording."),
        };
        return $"rejection of {target} whose log variance lies over {Threshold} robust "
            + "deviations above the median, repeated until none does";
    }

    protected override StageRun Begin(StreamInfo input, StageContext context)
    {
        return new WholeRun(input, Reject, context.Cancellation);

        void Reject(double[][] columns, double[] times)
        {
            if (Target != OutlierTarget.Trials)
            {
                RejectChannels(input, context.Montage, columns);
            }

            if (Target != OutlierTarget.Channels)
            {
                RejectTrials(context.Markers, columns, times);
            }
        }
    }

    /// <summary>Returns the indices of the variances that lie far above the others.</summary>
    private List<int> Outliers(IEnumerable<double> variances)
    {
        var kept = variances
            .Index()
            .Where(entry => entry.Item > 0)
            .Select(entry => (entry.Index, Log: Math.Log(entry.Item)))
            .ToList();
        var rejected = new List<int>();
        while (kept.Count > 2)
        {
            var median = kept.Select(entry => entry.Log).Median();
            var medianDeviation = kept.Select(entry => Math.Abs(entry.Log - median)).Median();
            var deviation = Math.Max(MinDeviation, DeviationsPerMad * medianDeviation);
            var limit = median + (Threshold * deviation);
            var outliers = kept.FindAll(entry => entry.Log > limit);
            if (outliers.Count == 0)
            {
                break;
            }

            rejected.AddRange(outliers.Select(entry => entry.Index));
            kept.RemoveAll(entry => entry.Log > limit);
        }

        return rejected;
    }

    /// <summary>Compares each channel with those of its kind and length, and blanks an outlier's whole site.</summary>
    private void RejectChannels(StreamInfo input, Montage montage, double[][] columns)
    {
        bool IsShort(int column) => input.Channels[column].Key is OpticalKey key && montage.IsShort(key.Pair);

        var outliers = new HashSet<int>();
        foreach (var group in TimeSeries.Alike(input).SelectMany(alike => alike.GroupBy(IsShort)))
        {
            var variances = group.Select(column => TimeSeries.Variance(columns[column]));
            outliers.UnionWith(Outliers(variances).Select(group.ElementAt));
        }

        var rejectedSites = Site.In(input).Where(site => site.Columns.Any(outliers.Contains));
        foreach (var column in rejectedSites.SelectMany(site => site.Columns))
        {
            Array.Fill(columns[column], double.NaN);
        }
    }

    /// <summary>Blanks the trials in which the channels vary far more than they do in their median trial.</summary>
    private void RejectTrials(IReadOnlyList<Marker> markers, double[][] columns, double[] times)
    {
        // This block has no channels, and serves only to look times up.
        var clock = new SampleBlock(times, [], 0);
        Range SamplesOf(Marker marker)
        {
            var endSeconds = marker.OnsetSeconds + marker.DurationSeconds + AfterSeconds;
            return clock.CountBefore(marker.OnsetSeconds)..clock.CountBefore(endSeconds);
        }

        var trials = markers.Select(SamplesOf).ToList();
        var variances = Array.ConvertAll(columns, column =>
            trials.ConvertAll(trial => TimeSeries.Variance(column[trial]))
        );
        var medians = Array.ConvertAll(variances, byTrial => byTrial.Where(double.IsFinite).Median());
        double RelativeVariance(int trial) =>
            TimeSeries.Mean(variances.Zip(medians, (byTrial, median) => byTrial[trial] / median));

        foreach (var trial in Outliers(Enumerable.Range(0, trials.Count).Select(RelativeVariance)))
        {
            foreach (var column in columns)
            {
                column.AsSpan(trials[trial]).Fill(double.NaN);
            }
        }
    }
}
