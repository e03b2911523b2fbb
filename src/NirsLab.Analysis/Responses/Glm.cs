using NirsLab.Analysis.Statistics;
using NirsLab.Signal;
using NirsLab.Signal.Optics;

namespace NirsLab.Analysis.Responses;

/// <param name="Beta">The height of the modelled response, in µM.</param>
/// <param name="P">Two-sided and uncorrected.</param>
/// <param name="Q">The false discovery rate, over the list that the estimate is in.</param>
public sealed record GlmEstimate(HemoglobinKey Channel, string Condition, double Beta, double T, double P, double Q);

/// <summary>The general linear model of a recording's long pairs. What cannot be estimated is left out with a notice, so no figure is NaN.</summary>
internal sealed class Glm
{
    private readonly (HemoglobinKey Channel, ChannelFit Fit)[] _fits;

    private Glm(
        IReadOnlyList<string> conditions,
        (HemoglobinKey, ChannelFit)[] fits,
        bool usesShortChannels,
        List<string> notices
    )
    {
        Conditions = conditions;
        _fits = fits;
        UsesShortChannels = usesShortChannels;
        Notices = notices;
        Estimates = Tested(
            from condition in Enumerable.Range(0, conditions.Count)
            from entry in _fits
            select Estimate(
                entry.Channel,
                entry.Fit,
                conditions[condition],
                entry.Fit.Betas[condition],
                entry.Fit.Covariance[condition][condition]
            )
        );
    }

    public IReadOnlyList<string> Conditions { get; }

    /// <summary>Each condition against rest, for HbO and HbR.</summary>
    public IReadOnlyList<GlmEstimate> Estimates { get; }

    public bool UsesShortChannels { get; }

    public IReadOnlyList<string> Notices { get; }

    /// <summary>With no filter: drift is in the model, and a band-pass would leave noise that cannot be whitened.</summary>
    public static Pipeline Preprocessing(StreamInfo input)
    {
        if (!input.IsOptical)
        {
            throw new InputException("GLM: the recording has no optical data.");
        }

        return new Pipeline([new OpticalDensity(IntensityReference.Mean), new BeerLambert()]).For(input.Kind);
    }

    public static Glm Fit(
        RecordedStream hemoglobin,
        Montage montage,
        IReadOnlyList<Marker> trials,
        GlmSettings settings,
        CancellationToken cancellation
    )
    {
        if (trials.Count == 0)
        {
            throw new InputException("GLM: there are no markers, so there is no response to model.");
        }

        var data = BinnedHemoglobin.Of(hemoglobin, "GLM", cancellation);
        if (data.TimesSeconds.Length <= ChannelFit.LeastSpareRows)
        {
            throw new InputException(
                $"GLM: {data.TimesSeconds.Length * data.IntervalSeconds:0.#} s of data are too short to tell a response from noise."
            );
        }

        var info = hemoglobin.Info;
        var design = new GlmDesign(data.TimesSeconds, trials, settings.Shape);
        var longPairs = montage.LongOrAll(info.Pairs());
        OptodePair[] shortPairs = settings.ShortChannels ? [.. info.Pairs().Except(longPairs)] : [];
        var scalp = new ScalpRegressors(info, montage, shortPairs, data);
        HemoglobinKey[] channels =
        [
            .. info
                .Channels.Select(channel => channel.Key)
                .OfType<HemoglobinKey>()
                .Where(key => key.Chromophore != Chromophore.Hbt && longPairs.Contains(key.Pair)),
        ];
        var fits = new ChannelFit?[channels.Length];
        Parallel.For(
            0,
            channels.Length,
            new ParallelOptions
            {
                CancellationToken = cancellation,
                MaxDegreeOfParallelism = Environment.ProcessorCount,
            },
            index =>
                fits[index] = ChannelFit.Of(
                    data.Columns[info.IndexOf(channels[index])],
                    data.FollowsOn,
                    [.. design.Drift, .. scalp.For(channels[index].Pair)],
                    design.Responses
                )
        );

        List<string> notices = [.. design.Notices];
        if (longPairs.Any(montage.IsShort))
        {
            notices.Add(
                $"Every pair is shorter than {Montage.ShortPairLimitMm} mm, so all are fitted. Check the unit of the positions."
            );
        }

        if (scalp.PairCount < shortPairs.Length)
        {
            notices.Add(
                $"{shortPairs.Length - scalp.PairCount} of {shortPairs.Length} short pairs are flat or miss too many samples to serve as regressors."
            );
        }

        if (fits.Count(fit => fit is null || fit.Betas.Any(double.IsNaN)) is > 0 and var lacking)
        {
            notices.Add(
                $"{lacking} of {channels.Length} channels are flat or miss too many samples, and lack some or all estimates."
            );
        }

        var glm = new Glm(
            design.Conditions,
            [
                .. channels
                    .Zip(fits)
                    .Where(entry => entry.Second is not null)
                    .Select(entry => (entry.First, entry.Second!)),
            ],
            scalp.PairCount > 0,
            notices
        );
        if (glm.Estimates.Count == 0)
        {
            throw new InputException(
                "GLM: no long channel can be fitted. Each is flat, or has too few samples for this many conditions."
            );
        }

        return glm;
    }

    public IReadOnlyList<GlmEstimate> Contrast(string condition, string minus)
    {
        var first = IndexOf(condition);
        var second = IndexOf(minus);
        if (first == second)
        {
            throw new InputException("GLM: a contrast needs two different conditions.");
        }

        return Tested(
            _fits.Select(entry =>
                Estimate(
                    entry.Channel,
                    entry.Fit,
                    $"{condition} − {minus}",
                    entry.Fit.Betas[first] - entry.Fit.Betas[second],
                    entry.Fit.Covariance[first][first]
                        + entry.Fit.Covariance[second][second]
                        - (2 * entry.Fit.Covariance[first][second])
                )
            )
        );
    }

    private static GlmEstimate Estimate(
        HemoglobinKey channel,
        ChannelFit fit,
        string condition,
        double beta,
        double variance
    )
    {
        var test = TestResult.OfT(beta / Math.Sqrt(variance), fit.DegreesOfFreedom);
        return new GlmEstimate(channel, condition, beta, test.Statistic, test.PValue, double.NaN);
    }

    private static GlmEstimate[] Tested(IEnumerable<GlmEstimate> estimates)
    {
        GlmEstimate[] known = [.. estimates.Where(estimate => double.IsFinite(estimate.T))];
        return
        [
            .. known.Zip(GroupTests.FalseDiscovery([.. known.Select(estimate => estimate.P)]), (estimate, q) =>
                estimate with
                {
                    Q = q,
                }
            ),
        ];
    }

    private int IndexOf(string condition)
    {
        if (Conditions.ToList().IndexOf(condition) is not (>= 0 and var index))
        {
            throw new InputException(
                $"GLM: the model has no condition \"{condition}\". It has {string.Join(", ", Conditions)}."
            );
        }

        return index;
    }
}
