using NirsLab.Signal;

namespace NirsLab.Analysis.Responses;

/// <summary>
/// Fits a live t-map of HbO to a live pipeline's output. It keeps state, so it must be fed and read from one
/// thread.
/// </summary>
public sealed class RecursiveGlm
{
    // The signal is binned to this rate. The band-pass leaves little power above half of it.
    private const double RateHz = 1;

    // A condition gets a t value once its regressor's sum of squares exceeds this. That is about two seconds of the
    // peak response to a marker of no duration.
    private const double MinResponseEnergy = 0.02;

    private readonly StreamInfo _hemoglobin;
    private readonly IReadOnlyList<string> _conditions;
    private readonly List<FittedPair> _pairs = [];
    private readonly PipelineRun _filter;
    private readonly int _pairCount;
    private readonly int _binWidth;
    private readonly FiniteMean[] _signalBins;
    private readonly double[] _regressorBins;
    private double[][]? _tValues;
    private double _lastSeconds = double.NaN;
    private int _binned;

    /// <param name="pipeline">The pipeline that gives the hemoglobin. Its filters are applied to the model too.</param>
    public RecursiveGlm(StreamInfo hemoglobin, Montage montage, IReadOnlyList<string> conditions, Pipeline pipeline)
    {
        if (conditions.Count == 0)
        {
            throw new InputException("Live GLM: there is no condition to model.");
        }

        if (hemoglobin.Kind != StreamKind.Hemoglobin)
        {
            throw new InputException("Live GLM: it takes hemoglobin, so the pipeline must end in concentrations.");
        }

        var pairs = hemoglobin.Pairs();
        var longPairs = montage.LongOrAll(pairs);
        _hemoglobin = hemoglobin;
        _conditions = conditions;
        _pairCount = pairs.Count;
        _binWidth = (int)Math.Max(1, Math.Round(hemoglobin.RateHz / RateHz));
        foreach (var (place, pair) in pairs.Index())
        {
            if (longPairs.Contains(pair) && hemoglobin.Columns([pair], Chromophore.Hbo) is [var column])
            {
                _pairs.Add(new FittedPair(place, column, new LaggedRegression(conditions.Count)));
            }
        }

        _signalBins = new FiniteMean[_pairs.Count];
        _regressorBins = new double[conditions.Count];

        // The live filter takes hemoglobin, so each condition's regressor is passed to it as the HbO of a made-up pair.
        var keys = conditions.Select((_, index) => new HemoglobinKey(new OptodePair(index + 1, 1), Chromophore.Hbo));
        var regressors = hemoglobin with { Channels = [.. keys.Select(key => new Channel(key, Units.Micromolar))] };
        var filters = pipeline.StagesWith(StageRole.Filter).Where(stage => CanRun(stage, regressors));
        _filter = new Pipeline([.. filters]).Start(regressors, Montage.Empty);
    }

    /// <summary>Takes the next block of hemoglobin.</summary>
    /// <param name="cuesSoFar">
    /// A cue that is still going on needs a duration that reaches at least to the block's end.
    /// </param>
    public void Take(SampleBlock block, IReadOnlyList<Marker> cuesSoFar)
    {
        var regressors = Regressors(block.TimesSeconds, cuesSoFar);
        for (var sample = 0; sample < block.SampleCount; sample++)
        {
            if (BinnedHemoglobin.IsGap(block.TimesSeconds[sample] - _lastSeconds, 1 / _hemoglobin.RateHz))
            {
                StartBin();
                foreach (var fitted in _pairs)
                {
                    fitted.Regression.Break();
                }
            }

            _lastSeconds = block.TimesSeconds[sample];
            for (var pair = 0; pair < _pairs.Count; pair++)
            {
                _signalBins[pair].Add(block[sample, _pairs[pair].Column]);
            }

            for (var condition = 0; condition < _regressorBins.Length; condition++)
            {
                _regressorBins[condition] += regressors[sample, condition] / _binWidth;
            }

            _binned++;
            if (_binned == _binWidth)
            {
                EndBin();
            }
        }
    }

    /// <summary>
    /// Returns a t value for each of the stream's pairs. It is NaN for a short pair, and until there is enough data and
    /// the condition has had a response.
    /// </summary>
    public double[] TValues(int condition)
    {
        _tValues ??= [.. _pairs.Select(pair => pair.Regression.TValues())];
        double[] values = [.. Enumerable.Repeat(double.NaN, _pairCount)];
        foreach (var (index, pair) in _pairs.Index())
        {
            if (pair.Regression.Energy(condition) > MinResponseEnergy)
            {
                values[pair.Place] = _tValues[index][condition];
            }
        }

        return values;
    }

    /// <summary>
    /// Returns whether a filter can run on a stream. One that ran before a resampling may have its cut-off above all
    /// that the stream holds, and then does nothing to a response.
    /// </summary>
    private static bool CanRun(Stage filter, StreamInfo stream)
    {
        try
        {
            return new Pipeline([filter]).Start(stream, Montage.Empty).Output.RateHz == stream.RateHz;
        }
        catch (InputException)
        {
            return false;
        }
    }

    /// <summary>
    /// Returns each condition's expected response after the filter that the signal has been through, which delays and
    /// reshapes it.
    /// </summary>
    private SampleBlock Regressors(double[] timesSeconds, IReadOnlyList<Marker> cues)
    {
        var values = new double[timesSeconds.Length * _conditions.Count];
        foreach (var (condition, label) in _conditions.Index())
        {
            var response = ResponseModel.At(
                timesSeconds,
                cues.Where(cue => cue.Label == label),
                ResponseShape.TwoGamma
            );
            for (var sample = 0; sample < response.Length; sample++)
            {
                values[(sample * _conditions.Count) + condition] = response[sample];
            }
        }

        return _filter.Process(new SampleBlock(timesSeconds, values, _conditions.Count));
    }

    private void EndBin()
    {
        for (var pair = 0; pair < _pairs.Count; pair++)
        {
            // In so smooth a signal, a partial bin's mean would stand out as a jump.
            var bin = _signalBins[pair];
            var signal = bin.Count == _binWidth ? bin.Value : double.NaN;
            _pairs[pair].Regression.Add(_regressorBins, signal);
        }

        _tValues = null;
        StartBin();
    }

    private void StartBin()
    {
        Array.Clear(_signalBins);
        Array.Clear(_regressorBins);
        _binned = 0;
    }

    /// <summary>A long pair's place among the stream's pairs, the column of its HbO, and its regression.</summary>
    private sealed record FittedPair(int Place, int Column, LaggedRegression Regression);
}
