using NirsLab.Analysis.Statistics;
using NirsLab.Signal;
using NirsLab.Signal.Optics;

namespace NirsLab.Analysis.Responses;

/// <summary>
/// The general linear model of a recording's long pairs. What cannot be estimated is left out with a notice, so no
/// figure is NaN.
/// </summary>
public sealed class Glm
{
    /// <summary>The time to fit grows faster than the square of the number of labels, so there is a limit.</summary>
    public const int MaxLabels = 50;

    private readonly List<(HemoglobinKey Channel, ChannelFit Fit)> _fits;
    private readonly List<string> _notices;

    private Glm(
        IReadOnlyList<string> conditions,
        List<(HemoglobinKey Channel, ChannelFit Fit)> fits,
        bool usesShortChannels,
        List<string> notices
    )
    {
        Conditions = conditions;
        _fits = fits;
        UsesShortChannels = usesShortChannels;
        _notices = notices;

        var estimates = new List<GlmEstimate>();
        foreach (var (index, condition) in conditions.Index())
        {
            foreach (var (channel, fit) in fits)
            {
                estimates.Add(Estimate(channel, fit, condition, fit.Betas[index], fit.Covariance[index][index]));
            }
        }

        Estimates = WithFalseDiscoveryRates(estimates);
    }

    public IReadOnlyList<string> Conditions { get; }

    /// <summary>The estimates of each condition against rest, for HbO and HbR.</summary>
    public IReadOnlyList<GlmEstimate> Estimates { get; }

    public bool UsesShortChannels { get; }

    public IReadOnlyList<string> Notices => _notices;

    /// <summary>
    /// Returns the pipeline that prepares light for the fit. It has no filter: drift is in the design, and a band-pass
    /// would leave noise that cannot be whitened.
    /// </summary>
    public static Pipeline Preprocessing(StreamInfo input)
    {
        if (!input.IsOptical)
        {
            throw new InputException("GLM: the recording has no optical data.");
        }

        return new Pipeline([new OpticalDensity(IntensityReference.Mean), new BeerLambert()]).For(input.Kind);
    }

    /// <summary>Refuses more labels than can be fitted. It is quick, so it can come before the preprocessing.</summary>
    public static void CheckLabelCount(IEnumerable<Marker> trials)
    {
        var count = trials.DistinctBy(trial => trial.Label).Count();
        if (count > MaxLabels)
        {
            throw new InputException(
                $"GLM: the markers have {count} different labels, and the most is {MaxLabels}. Each label is fitted "
                    + "as a condition, so give all trials of one condition the same label."
            );
        }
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

        CheckLabelCount(trials);
        if (!Enum.IsDefined(settings.Shape))
        {
            throw new InputException($"GLM: there is no response shape '{settings.Shape}'.");
        }

        var data = BinnedHemoglobin.Of(hemoglobin, "GLM", cancellation);
        if (data.TimesSeconds.Length <= ChannelFit.MinSpareRows)
        {
            throw new InputException(
                $"GLM: {data.TimesSeconds.Length * data.IntervalSeconds:0.#} s of data "
                    + "are too short to tell a response from noise."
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
        var options = new ParallelOptions
        {
            CancellationToken = cancellation,
            MaxDegreeOfParallelism = Environment.ProcessorCount,
        };
        Parallel.For(0, channels.Length, options, index =>
        {
            var signal = data.Columns[info.IndexOf(channels[index])];
            double[][] nuisance = [.. design.Drift, .. scalp.For(channels[index].Pair)];
            fits[index] = ChannelFit.Of(signal, data.FollowsOn, nuisance, design.Responses);
        });

        List<string> notices = [.. design.Notices];
        if (longPairs.Any(montage.IsShort))
        {
            notices.Add(
                $"Every pair is shorter than {Montage.ShortPairLimitMm} mm, so all "
                    + "are fitted. Check the unit of the positions."
            );
        }

        if (scalp.PairCount < shortPairs.Length)
        {
            notices.Add(
                $"{shortPairs.Length - scalp.PairCount} of {shortPairs.Length} short pairs are "
                    + "flat or miss too many samples to serve as regressors."
            );
        }

        var lacking = fits.Count(fit => fit is null || fit.Betas.Any(double.IsNaN));
        if (lacking > 0)
        {
            notices.Add(
                $"{lacking} of {channels.Length} channels are flat or miss too many "
                    + "samples, and lack some or all estimates."
            );
        }

        var fitted = new List<(HemoglobinKey Channel, ChannelFit Fit)>();
        foreach (var (channel, fit) in channels.Zip(fits))
        {
            if (fit is not null)
            {
                fitted.Add((channel, fit));
            }
        }

        var glm = new Glm(design.Conditions, fitted, usesShortChannels: scalp.PairCount > 0, notices);
        if (glm.Estimates.Count == 0)
        {
            throw new InputException(
                "GLM: no long channel can be fitted. Each is flat, or has too few samples for this many conditions."
            );
        }

        return glm;
    }

    /// <summary>Returns the estimates of one condition less another.</summary>
    public IReadOnlyList<GlmEstimate> Contrast(string condition, string minus)
    {
        var first = IndexOf(condition);
        var second = IndexOf(minus);
        if (first == second)
        {
            throw new InputException("GLM: a contrast needs two different conditions.");
        }

        var estimates = new List<GlmEstimate>();
        foreach (var (channel, fit) in _fits)
        {
            var beta = fit.Betas[first] - fit.Betas[second];
            var covariance = fit.Covariance;
            var variance = covariance[first][first] + covariance[second][second] - (2 * covariance[first][second]);
            estimates.Add(Estimate(channel, fit, $"{condition} − {minus}", beta, variance));
        }

        return WithFalseDiscoveryRates(estimates);
    }

    /// <summary>Adds a notice if the recording has more labels than were offered for the fit.</summary>
    internal void NoteUnfitted(int offeredCount, int labelCount)
    {
        if (labelCount > offeredCount)
        {
            _notices.Add(
                $"Only the {offeredCount} commonest of {labelCount} labels are fitted. The others count as rest."
            );
        }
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

    private static GlmEstimate[] WithFalseDiscoveryRates(IEnumerable<GlmEstimate> estimates)
    {
        GlmEstimate[] known = [.. estimates.Where(estimate => double.IsFinite(estimate.T))];
        var qValues = GroupTests.FalseDiscovery(Array.ConvertAll(known, estimate => estimate.P));
        return [.. known.Zip(qValues, (estimate, q) => estimate with { Q = q })];
    }

    private int IndexOf(string condition)
    {
        var index = Conditions.ToList().IndexOf(condition);
        if (index < 0)
        {
            throw new InputException(
                $"GLM: the model has no condition \"{condition}\". It has {string.Join(", ", Conditions)}."
            );
        }

        return index;
    }
}
