using System.Numerics.Tensors;
using NirsLab.Analysis.Decoding.Learning;
using NirsLab.Analysis.Decoding.Windows;

namespace NirsLab.Analysis.Decoding;

/// <summary>A decoder at work. Its decisions depend on the samples and cues alone, not on how or when they arrive. One thread feeds it.</summary>
internal sealed class DecoderRun
{
    // While one stream of a hybrid is this far ahead, the other has stalled, and waiting on would fill the memory.
    private const int MostWaiting = 4000;

    private readonly Decoder _decoder;
    private readonly Observer _observer;
    private readonly double? _stepSeconds;
    private readonly Func<double, double, IEnumerable<Marker>> _cuesIn;
    private readonly Dictionary<Moment, (int Seen, double[]?[] Summaries)> _waiting = [];
    private double _knownUntil = double.NegativeInfinity;
    private long _nextStep;

    internal DecoderRun(
        Decoder decoder,
        Observer observer,
        double? stepSeconds,
        Func<double, double, IEnumerable<Marker>> cuesIn
    )
    {
        _decoder = decoder;
        _observer = observer;
        _stepSeconds = stepSeconds;
        _cuesIn = cuesIn;
        foreach (var (source, lens) in observer.Lenses)
        {
            lens.Seen = (moment, summary) => Gather(moment, source, summary);
        }
    }

    public Action<DecoderDecision>? Decided { get; set; }

    /// <summary>Whether one of a hybrid's streams has fallen hopelessly behind.</summary>
    public bool IsStalled => _waiting.Count > MostWaiting;

    /// <param name="block">Of any of the session's streams, and masked already.</param>
    public void Take(int stream, SampleBlock block)
    {
        if (block.TimesSeconds is [.., var newest] && newest > _knownUntil)
        {
            foreach (
                var cue in _cuesIn(_knownUntil, newest)
                    .Where(cue => _decoder.Design.ClassOf(cue.Label) >= 0)
                    .DistinctBy(cue => cue.OnsetSeconds)
            )
            {
                _observer.Expect(new Moment(cue.OnsetSeconds, cue.Label));
                if (_decoder.Design.RestClass() >= 0)
                {
                    _observer.Expect(new Moment(cue.OnsetSeconds, cue.Label, IsRest: true));
                }
            }

            for (; _nextStep * _stepSeconds <= newest; _nextStep++)
            {
                _observer.Expect(new Moment(_nextStep * _stepSeconds!.Value, Label: null));
            }

            _knownUntil = newest;
        }

        _observer.Take(stream, block);
    }

    public void Finish() => _observer.Drain();

    private void Gather(Moment moment, Source source, double[]? summary)
    {
        var (seen, summaries) = _waiting.Remove(moment, out var earlier)
            ? earlier
            : (0, new double[]?[Enum.GetValues<Source>().Length]);
        summaries[(int)source] = summary;
        if (++seen < _observer.Lenses.Count)
        {
            _waiting[moment] = (seen, summaries);
            return;
        }

        var model = _decoder.Model;
        var decision = new DecoderDecision(
            _observer.Lenses.Values.Max(lens => lens.SpanOf(moment).To),
            moment.CueSeconds,
            moment.Label,
            moment.IsRest
        );
        Decided?.Invoke(
            Array.Exists(model.Sources, needed => summaries[(int)needed] is null)
                ? decision with
                {
                    Abstention = "samples are missing from its window",
                }
            : model.Scores(summaries) is { } scores
                ? decision with
                {
                    Choice = TensorPrimitives.IndexOfMax<double>(scores),
                    Probabilities = Model.Probabilities(scores, model.Sharpness),
                }
            : decision with
            {
                Abstention =
                    $"over half of its {(model.TooBad(summaries) == Source.Eeg ? "electrodes" : "fNIRS channels")} are bad",
            }
        );
    }
}
