using System.Numerics.Tensors;
using NirsLab.Analysis.Decoding.Learning;
using NirsLab.Analysis.Decoding.Windows;

namespace NirsLab.Analysis.Decoding;

/// <summary>
/// Runs a decoder on incoming samples. Its decisions depend on the samples and cues alone, not on how or when they
/// arrive. It is not thread-safe.
/// </summary>
public sealed class DecoderRun
{
    // When this many windows wait for one stream of an fNIRS and EEG decoder, that stream has stalled. Waiting longer
    // would fill the memory.
    private const int MaxWaitingWindows = 4000;

    private readonly Decoder _decoder;
    private readonly FeaturePipeline _features;
    private readonly double? _stepSeconds;
    private readonly Func<double, double, IEnumerable<Marker>> _cuesIn;
    private readonly Dictionary<CueWindow, PartialWindow> _waiting = [];
    private double _requestedUntilSeconds = double.NegativeInfinity;
    private long _nextStep;

    internal DecoderRun(
        Decoder decoder,
        FeaturePipeline features,
        double? stepSeconds,
        Func<double, double, IEnumerable<Marker>> cuesIn
    )
    {
        _decoder = decoder;
        _features = features;
        _stepSeconds = stepSeconds;
        _cuesIn = cuesIn;
        foreach (var (modality, extractor) in features.Extractors)
        {
            extractor.Extracted = (window, summary) => Gather(window, modality, summary);
        }
    }

    public Action<DecoderDecision>? Decided { get; set; }

    /// <summary>Whether the fNIRS or the EEG has fallen too far behind the other to catch up.</summary>
    public bool IsStalled => _waiting.Count > MaxWaitingWindows;

    /// <summary>Takes the next block of any of the session's streams. The block must be masked already.</summary>
    public void Take(int stream, SampleBlock block)
    {
        if (block.TimesSeconds is [.., var newest] && newest > _requestedUntilSeconds)
        {
            RequestWindowsUntil(newest);
            _requestedUntilSeconds = newest;
        }

        _features.Take(stream, block);
    }

    public void Finish() => _features.Drain();

    /// <summary>
    /// Asks for the windows of the cues that have come since the last block, and for the sliding windows.
    /// </summary>
    private void RequestWindowsUntil(double seconds)
    {
        var cues = _cuesIn(_requestedUntilSeconds, seconds)
            .Where(cue => _decoder.Design.ClassOf(cue.Label) >= 0)
            .DistinctBy(cue => cue.OnsetSeconds);
        foreach (var cue in cues)
        {
            _features.Request(new CueWindow(cue.OnsetSeconds, cue.Label));
            if (_decoder.Design.RestClass() >= 0)
            {
                _features.Request(new CueWindow(cue.OnsetSeconds, cue.Label, IsRest: true));
            }
        }

        if (_stepSeconds is not { } stepSeconds)
        {
            return;
        }

        while (_nextStep * stepSeconds <= seconds)
        {
            _features.Request(new CueWindow(_nextStep * stepSeconds, Label: null));
            _nextStep++;
        }
    }

    /// <summary>Keeps one modality's summary of a window, and decides once every modality has given one.</summary>
    private void Gather(CueWindow window, Modality modality, double[]? summary)
    {
        if (!_waiting.Remove(window, out var partial))
        {
            partial = new PartialWindow();
        }

        partial.Summaries[(int)modality] = summary;
        partial.Count++;
        if (partial.Count < _features.Extractors.Count)
        {
            _waiting[window] = partial;
            return;
        }

        Decided?.Invoke(Decide(window, partial.Summaries));
    }

    private DecoderDecision Decide(CueWindow window, double[]?[] summaries)
    {
        var classifier = _decoder.TrainedClassifier;
        var decision = new DecoderDecision(_features.SpanOf(window).To, window.CueSeconds, window.Label, window.IsRest);
        if (Array.Exists(classifier.Modalities, modality => summaries[(int)modality] is null))
        {
            return decision with { Abstention = "samples are missing from its window" };
        }

        if (classifier.Scores(summaries) is not { } scores)
        {
            var channels = classifier.UnusableModality(summaries) == Modality.Eeg ? "electrodes" : "fNIRS channels";
            return decision with { Abstention = $"over half of its {channels} are bad" };
        }

        return decision with
        {
            Choice = TensorPrimitives.IndexOfMax<double>(scores),
            Probabilities = TrainedClassifier.Probabilities(scores, classifier.InverseTemperature),
        };
    }

    /// <summary>
    /// The summaries that have come in for one window, by modality, and how many modalities have answered.
    /// </summary>
    private sealed class PartialWindow
    {
        public double[]?[] Summaries { get; } = FeaturePipeline.EmptySummaries();
        public int Count { get; set; }
    }
}
