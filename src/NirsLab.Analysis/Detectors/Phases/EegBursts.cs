using System.Text.RegularExpressions;
using NirsLab.Analysis.Detectors.Comparison;
using NirsLab.Signal;
using NirsLab.Signal.Filters;
using NirsLab.Signal.Spectra;

namespace NirsLab.Analysis.Detectors.Phases;

/// <summary>Finds the EEG burst at the start of each window, and chooses the electrodes to use for each pair.</summary>
internal sealed partial class EegBursts(StreamInfo eeg, Montage montage, Dictionary<ScoredWindow, SampleBlock> segments)
{
    private const double TrialSeconds = 2;

    // The Hilbert transform is wrong near the ends of what it is given.
    private const double MarginSeconds = 1;

    private const double MinCoverage = 0.9;

    private static readonly BandPass Filter = new(LowHz: 0.1, HighHz: 15, Order: 5);

    private readonly Dictionary<(ScoredWindow, string), EegBurst?> _found = [];

    public static EegBursts Of(
        RecordedStream eeg,
        Montage montage,
        IReadOnlyList<ScoredWindow> windows,
        CancellationToken cancellation
    )
    {
        var run = new Pipeline([Filter]).Start(eeg.Info, montage);
        var pieces = windows.ToDictionary(window => window, _ => new List<SampleBlock>());
        foreach (var block in eeg.Blocks().Select(run.Process))
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var (window, windowPieces) in pieces)
            {
                var first = block.CountBefore(window.StartSeconds - MarginSeconds);
                var end = block.CountBefore(window.StartSeconds + TrialSeconds + MarginSeconds);
                if (end > first)
                {
                    windowPieces.Add(block.Slice(first, end - first));
                }
            }
        }

        var channelCount = eeg.Info.Channels.Count;
        var segments = pieces.ToDictionary(entry => entry.Key, entry => SampleBlock.Concat(entry.Value, channelCount));
        return new EegBursts(eeg.Info, montage, segments);
    }

    /// <summary>
    /// Returns the electrode nearest to a pair. For the mean of the pairs, or without positions, it returns the frontal
    /// electrodes, or else all of them.
    /// </summary>
    public int[] ElectrodesFor(OptodePair? pair)
    {
        if (pair is not null && NearestElectrode(pair.Value) is { } nearest)
        {
            return [nearest];
        }

        int[] all = [.. Enumerable.Range(0, eeg.Channels.Count)];
        var frontal = Array.FindAll(all, column => Frontal().IsMatch(eeg.Channels[column].Name));
        return frontal.Length > 0 ? frontal : all;
    }

    public string Names(int[] electrodes) => string.Join(", ", electrodes.Select(column => eeg.Channels[column].Name));

    /// <summary>
    /// Returns a window's burst in the mean of the electrodes that have no missing value, or null if there is no such
    /// electrode.
    /// </summary>
    public EegBurst? In(ScoredWindow window, int[] electrodes)
    {
        var key = (window, string.Join(' ', electrodes));
        if (!_found.TryGetValue(key, out var burst))
        {
            burst = Find(window, electrodes);
            _found[key] = burst;
        }

        return burst;
    }

    [GeneratedRegex(@"^(Fp|AFp|AF|AFF|F)(z|\d)", RegexOptions.IgnoreCase)]
    private static partial Regex Frontal();

    private int? NearestElectrode(OptodePair pair)
    {
        if (
            montage.Source(pair.Source)?.PositionMm is not { } source
            || montage.Detector(pair.Detector)?.PositionMm is not { } detector
        )
        {
            return null;
        }

        var middle = source.Plus(detector).Times(0.5);
        foreach (var electrode in montage.Electrodes.OrderBy(electrode => electrode.PositionMm.DistanceTo(middle)))
        {
            var column = eeg.IndexOf(new LabelKey(electrode.Label));
            if (column >= 0)
            {
                return column;
            }
        }

        return null;
    }

    private EegBurst? Find(ScoredWindow window, int[] electrodes)
    {
        var segment = segments[window];
        var completeColumns = electrodes.Select(segment.Column).Where(values => values.All(double.IsFinite)).ToList();
        var first = segment.CountBefore(window.StartSeconds);
        var end = segment.CountBefore(window.StartSeconds + TrialSeconds);
        if (completeColumns.Count == 0 || end - first < MinCoverage * TrialSeconds * eeg.RateHz)
        {
            return null;
        }

        var mean = Enumerable
            .Range(0, segment.SampleCount)
            .Select(sample => completeColumns.Average(values => values[sample]));
        var analytic = AnalyticSignal.Of([.. mean]);
        return EegBurst.Of(segment.TimesSeconds[first..end], analytic[first..end]);
    }
}
