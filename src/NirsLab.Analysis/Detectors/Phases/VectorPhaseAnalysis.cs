using NirsLab.Analysis.Detectors.Comparison;
using NirsLab.Analysis.Maps;

namespace NirsLab.Analysis.Detectors.Phases;

/// <summary>The windows of a session as paths of the vector (HbO, HbR).</summary>
public sealed class VectorPhaseAnalysis
{
    private const double FlatMicromolar = 1e-9;

    internal VectorPhaseAnalysis(
        RecordedStream hemoglobin,
        Montage montage,
        WindowPlan plan,
        RestRadius radius,
        EegBursts? bursts,
        CancellationToken cancellation
    )
    {
        var times = hemoglobin.TimesSeconds;
        var rateHz = hemoglobin.Info.RateHz;
        var pairs = montage.LongOrAll(hemoglobin.Info.Pairs());
        Unit = hemoglobin.Info.Channels[0].Unit;
        Layout = HeadLayout.Of(montage, hemoglobin.Info.Pairs());
        (Mean, Pairs) = (Channel(null), [.. pairs.Select(pair => Channel(pair))]);

        PhaseChannel Channel(OptodePair? pair)
        {
            cancellation.ThrowIfCancellationRequested();
            var own = pair is { } one ? [one] : pairs;
            PhaseVector[] vectors =
            [
                .. PairMean
                    .Of(hemoglobin, own, Chromophore.Hbo)
                    .Zip(PairMean.Of(hemoglobin, own, Chromophore.Hbr), (hbo, hbr) => new PhaseVector(hbo, hbr)),
            ];
            var restRadius = plan.Calibration is var (from, to)
                ? RadiusOf(
                    vectors[ScoredWindow.CountBefore(times, from)..ScoredWindow.CountBefore(times, to)],
                    (to - from) * rateHz / 2,
                    radius
                )
                : double.NaN;
            var electrodes = bursts?.ElectrodesFor(pair) ?? [];
            return new PhaseChannel(
                pair,
                bursts?.Names(electrodes),
                [
                    .. plan.Windows.Select(window => new PhaseTrial(
                        window,
                        PathOf(window, vectors),
                        restRadius,
                        bursts?.In(window, electrodes)
                    )),
                ]
            );
        }

        (double, PhaseVector)[] PathOf(ScoredWindow window, PhaseVector[] vectors)
        {
            bool HasValue(int sample) => double.IsFinite(vectors[sample].Magnitude);
            var first = ScoredWindow.CountBefore(times, window.StartSeconds);
            return window.SamplesIn(times, HasValue, rateHz) is [.., var last]
                ?
                [
                    .. Enumerable
                        .Range(first, last - first + 1)
                        .Where(HasValue)
                        .Select(sample => (times[sample], vectors[sample])),
                ]
                : [];
        }
    }

    public string Unit { get; }

    public HeadLayout? Layout { get; }

    /// <summary>Of the long pairs.</summary>
    internal PhaseChannel Mean { get; }

    /// <summary>The long pairs.</summary>
    internal IReadOnlyList<PhaseChannel> Pairs { get; }

    /// <summary>Each pair's change of radius by its name, averaged over some of the plan's windows.</summary>
    internal Dictionary<string, double> RadiusMap(IReadOnlyList<int> windows) =>
        Pairs.ToDictionary(
            channel => $"{channel.Pair}",
            channel => windows.Select(channel.RadiusChange).Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average()
        );

    private static double RadiusOf(PhaseVector[] rest, double minCount, RestRadius radius)
    {
        var sizes = rest.Select(vector => vector.Magnitude).Where(double.IsFinite).ToList();
        if (sizes.Count < minCount || sizes.Max() < FlatMicromolar)
        {
            return double.NaN;
        }

        return radius == RestRadius.Mean ? sizes.Average() : sizes.Max();
    }
}
