using NirsLab.Signal;

namespace NirsLab.Analysis.Responses;

/// <summary>A live t-map of HbO, from the default live pipeline's output. It keeps state, so one thread feeds and reads it.</summary>
internal sealed class RecursiveGlm
{
    // The band-pass leaves little above half of this.
    private const double RateHz = 1;

    // About two seconds of a full response to a marker of no duration.
    private const double LeastResponseEnergy = 0.02;

    private readonly StreamInfo _hemoglobin;
    private readonly IReadOnlyList<string> _conditions;
    private readonly (int Place, int Column, LaggedRegression Regression)[] _pairs;
    private readonly PipelineRun _filter;
    private readonly int _pairCount;
    private readonly int _binWidth;
    private readonly FiniteMean[] _signalBins;
    private readonly double[] _regressorBins;
    private double[][]? _tValues;
    private double _lastSeconds = double.NaN;
    private int _binned;

    public RecursiveGlm(StreamInfo hemoglobin, Montage montage, IReadOnlyList<string> conditions)
    {
        if (hemoglobin.Kind != StreamKind.Hemoglobin || conditions.Count == 0)
        {
            throw new InputException(
                conditions.Count == 0
                    ? "Live GLM: there is no condition to model."
                    : "Live GLM: it takes hemoglobin, so the pipeline must end in concentrations."
            );
        }

        var pairs = hemoglobin.Pairs();
        var longPairs = montage.LongOrAll(pairs);
        _hemoglobin = hemoglobin;
        _conditions = conditions;
        _pairCount = pairs.Count;
        _binWidth = (int)Math.Max(1, Math.Round(hemoglobin.RateHz / RateHz));
        _pairs =
        [
            .. from entry in pairs.Index()
            where longPairs.Contains(entry.Item)
            from column in hemoglobin.Columns([entry.Item], Chromophore.Hbo)
            select (entry.Index, column, new LaggedRegression(conditions.Count)),
        ];
        _signalBins = new FiniteMean[_pairs.Length];
        _regressorBins = new double[conditions.Count];
        var model = hemoglobin with
        {
            Channels =
            [
                .. conditions.Select(
                    (_, index) =>
                        new Channel(new HemoglobinKey(new OptodePair(index + 1, 1), Chromophore.Hbo), Units.Micromolar)
                ),
            ],
        };
        _filter = Pipeline.Live(model).Start(model, Montage.Empty);
    }

    /// <param name="cuesSoFar">A cue that is still going on needs a duration that reaches at least to the block's end.</param>
    public void Take(SampleBlock block, IReadOnlyList<Marker> cuesSoFar)
    {
        var regressors = Regressors(block.TimesSeconds, cuesSoFar);
        for (var sample = 0; sample < block.SampleCount; sample++)
        {
            if (BinnedHemoglobin.IsGap(block.TimesSeconds[sample] - _lastSeconds, 1 / _hemoglobin.RateHz))
            {
                StartBin();
                Array.ForEach(_pairs, pair => pair.Regression.Break());
            }

            _lastSeconds = block.TimesSeconds[sample];
            for (var pair = 0; pair < _pairs.Length; pair++)
            {
                _signalBins[pair].Add(block[sample, _pairs[pair].Column]);
            }

            for (var condition = 0; condition < _regressorBins.Length; condition++)
            {
                _regressorBins[condition] += regressors[sample, condition] / _binWidth;
            }

            if (++_binned == _binWidth)
            {
                EndBin();
            }
        }
    }

    /// <summary>For each of the stream's pairs. NaN for a short pair, and until there is enough data and the condition has had a response.</summary>
    public double[] TValues(int condition)
    {
        _tValues ??= Array.ConvertAll(_pairs, pair => pair.Regression.TValues());
        double[] values = [.. Enumerable.Repeat(double.NaN, _pairCount)];
        foreach (
            var (index, pair) in _pairs
                .Index()
                .Where(entry => entry.Item.Regression.Energy(condition) > LeastResponseEnergy)
        )
        {
            values[pair.Place] = _tValues[index][condition];
        }

        return values;
    }

    /// <summary>Through the filter that the signal has been through, which delays and reshapes a response.</summary>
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
        for (var pair = 0; pair < _pairs.Length; pair++)
        {
            // In so smooth a signal, a partial bin's mean would stand out as a jump.
            _pairs[pair]
                .Regression.Add(
                    _regressorBins,
                    _signalBins[pair].Count == _binWidth ? _signalBins[pair].Value : double.NaN
                );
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
}
