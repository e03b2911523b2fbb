using System.Diagnostics;
using NirsLab.Analysis.Detectors.Comparison;
using NirsLab.Signal;
using NirsLab.Signal.Layouts;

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
        Mean = Analyse(pair: null, pairs);
        Pairs = [.. pairs.Select(pair => Analyse(pair, [pair]))];

        PhaseChannel Analyse(OptodePair? pair, IReadOnlyList<OptodePair> averaged)
        {
            cancellation.ThrowIfCancellationRequested();
            var vectors = VectorsOf(hemoglobin, averaged);
            var restRadius = double.NaN;
            if (plan.Calibration is { } span)
            {
                var first = ScoredWindow.CountBefore(times, span.From);
                var end = ScoredWindow.CountBefore(times, span.To);
                var rest = vectors[first..end];
                var halfOfRest = (span.To - span.From) * rateHz / 2;
                restRadius = RadiusOf(rest, minCount: halfOfRest, radius);
            }

            var electrodes = bursts?.ElectrodesFor(pair) ?? [];
            var trials = new List<PhaseTrial>();
            foreach (var window in plan.Windows)
            {
                var path = PathOf(window, times, vectors, rateHz);
                trials.Add(new PhaseTrial(window, path, restRadius, bursts?.In(window, electrodes)));
            }

            return new PhaseChannel(pair, bursts?.Names(electrodes), trials);
        }
    }

    public string Unit { get; }

    public HeadLayout? Layout { get; }

    /// <summary>The analysis of the long pairs' mean.</summary>
    public PhaseChannel Mean { get; }

    /// <summary>The analysis of each long pair.</summary>
    public IReadOnlyList<PhaseChannel> Pairs { get; }

    /// <summary>Returns each pair's change of radius by its name, averaged over some of the plan's windows.</summary>
    public Dictionary<string, double> RadiusMap(IReadOnlyList<int> windows) =>
        Pairs.ToDictionary(
            channel => $"{channel.Pair}",
            channel => windows.Select(channel.RadiusChange).Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average()
        );

    private static PhaseVector[] VectorsOf(RecordedStream hemoglobin, IReadOnlyList<OptodePair> pairs)
    {
        var hbo = PairMean.Of(hemoglobin, pairs, Chromophore.Hbo);
        var hbr = PairMean.Of(hemoglobin, pairs, Chromophore.Hbr);
        return [.. hbo.Zip(hbr, (x, y) => new PhaseVector(x, y))];
    }

    /// <summary>Returns the known points from a window's start to its end, or none if the window has a hole.</summary>
    private static (double Seconds, PhaseVector Vector)[] PathOf(
        ScoredWindow window,
        double[] times,
        PhaseVector[] vectors,
        double rateHz
    )
    {
        bool HasValue(int sample) => double.IsFinite(vectors[sample].Magnitude);

        var scored = window.SamplesIn(times, HasValue, rateHz);
        if (scored.Length == 0)
        {
            return [];
        }

        var first = ScoredWindow.CountBefore(times, window.StartSeconds);
        var samples = Enumerable.Range(first, scored[^1] - first + 1).Where(HasValue);
        return [.. samples.Select(sample => (times[sample], vectors[sample]))];
    }

    private static double RadiusOf(PhaseVector[] rest, double minCount, RestRadius radius)
    {
        var magnitudes = rest.Select(vector => vector.Magnitude).Where(double.IsFinite).ToList();
        if (magnitudes.Count < minCount || magnitudes.Max() < FlatMicromolar)
        {
            return double.NaN;
        }

        return radius switch
        {
            RestRadius.Mean => magnitudes.Average(),
            RestRadius.Maximum => magnitudes.Max(),
            _ => throw new UnreachableException($"The radius {radius} has no rule."),
        };
    }
}
