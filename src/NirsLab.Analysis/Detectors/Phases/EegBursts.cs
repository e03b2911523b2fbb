using System.Text.RegularExpressions;
using NirsLab.Analysis.Detectors.Comparison;
using NirsLab.Signal;
using NirsLab.Signal.Filters;
using NirsLab.Signal.Spectra;

namespace NirsLab.Analysis.Detectors.Phases;

/// <summary>The band-passed EEG at the start of each window, and the electrodes that time each pair.</summary>
internal sealed partial class EegBursts(StreamInfo eeg, Montage montage, Dictionary<ScoredWindow, SampleBlock> segments)
{
    private const double TrialSeconds = 2;

    // The Hilbert transform is wrong near the ends of what it is given.
    private const double MarginSeconds = 1;

    private readonly Dictionary<(ScoredWindow, string), EegBurst?> _found = [];

    public static EegBursts Of(
        RecordedStream eeg,
        Montage montage,
        IReadOnlyList<ScoredWindow> windows,
        CancellationToken cancellation
    )
    {
        var run = new Pipeline([new BandPass(0.1, 15, Order: 5)]).Start(eeg.Info, montage);
        var pieces = windows.ToDictionary(window => window, _ => new List<SampleBlock>());
        foreach (var block in eeg.Blocks().Select(run.Process))
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var (window, own) in pieces)
            {
                var first = block.CountBefore(window.StartSeconds - MarginSeconds);
                var end = block.CountBefore(window.StartSeconds + TrialSeconds + MarginSeconds);
                if (end > first)
                {
                    own.Add(block.Slice(first, end - first));
                }
            }
        }

        return new EegBursts(
            eeg.Info,
            montage,
            pieces.ToDictionary(entry => entry.Key, entry => SampleBlock.Concat(entry.Value, eeg.Info.Channels.Count))
        );
    }

    /// <summary>The electrode nearest to a pair. For no one pair, or without positions, the frontal ones; or else all.</summary>
    public int[] ElectrodesFor(OptodePair? pair)
    {
        int[] all = [.. Enumerable.Range(0, eeg.Channels.Count)];
        if (
            pair is { } own
            && montage.Source(own.Source)?.PositionMm is { } source
            && montage.Detector(own.Detector)?.PositionMm is { } detector
        )
        {
            var middle = source.Plus(detector).Times(0.5);
            var placed = montage
                .Electrodes.OrderBy(electrode => electrode.PositionMm.DistanceTo(middle))
                .Select(electrode => eeg.IndexOf(new LabelKey(electrode.Label)));
            if (placed.Where(column => column >= 0).Take(1).ToArray() is [_] nearest)
            {
                return nearest;
            }
        }

        return Array.FindAll(all, column => Frontal().IsMatch(eeg.Channels[column].Name)) is [_, ..] frontal
            ? frontal
            : all;
    }

    public string Names(int[] electrodes) => string.Join(", ", electrodes.Select(column => eeg.Channels[column].Name));

    /// <summary>In the mean of those electrodes that are whole. Null if none is.</summary>
    public EegBurst? In(ScoredWindow window, int[] electrodes)
    {
        var key = (window, string.Join(' ', electrodes));
        return _found.TryGetValue(key, out var burst) ? burst : _found[key] = Find(window, electrodes);
    }

    [GeneratedRegex(@"^(Fp|AFp|AF|AFF|F)(z|\d)", RegexOptions.IgnoreCase)]
    private static partial Regex Frontal();

    private EegBurst? Find(ScoredWindow window, int[] electrodes)
    {
        var segment = segments[window];
        var whole = electrodes.Select(segment.Column).Where(values => values.All(double.IsFinite)).ToList();
        var trial = segment.CountBefore(window.StartSeconds)..segment.CountBefore(window.StartSeconds + TrialSeconds);
        return whole.Count == 0 || trial.End.Value - trial.Start.Value < 0.9 * TrialSeconds * eeg.RateHz
            ? null
            : EegBurst.Of(
                segment.TimesSeconds[trial],
                AnalyticSignal.Of([
                    .. Enumerable
                        .Range(0, segment.SampleCount)
                        .Select(sample => whole.Average(values => values[sample])),
                ])[trial]
            );
    }
}
