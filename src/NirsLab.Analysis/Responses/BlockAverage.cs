using MathNet.Numerics.Statistics;
using NirsLab.Analysis.Statistics;
using NirsLab.Signal;

namespace NirsLab.Analysis.Responses;

/// <summary>Averages one condition's trials of a hemoglobin stream, each less its mean before the cue.</summary>
public sealed class BlockAverage
{
    private const double BaselineSeconds = 5;
    private const double RecoverySeconds = 15;

    /// <summary>How far the blood's response runs behind the task.</summary>
    private const double LagSeconds = 3;

    /// <summary>The response to a briefer task lasts about as long as the response to one of this length.</summary>
    private const double MinResponseSeconds = 5;

    private readonly StreamInfo _stream;
    private readonly double[] _timesSeconds = [];
    private readonly Epoch[] _epochs = [];

    private BlockAverage(RecordedStream hemoglobin, IReadOnlyList<Marker> trials)
    {
        _stream = hemoglobin.Info;
        DurationSeconds = trials
            .Select(trial => trial.DurationSeconds)
            .Where(double.IsFinite)
            .DefaultIfEmpty()
            .Median();
        var responseSeconds = Math.Max(DurationSeconds, MinResponseSeconds);
        ResponseWindow = (LagSeconds, LagSeconds + responseSeconds);

        // Nothing longer than the recording can fit, and a file's absurd duration must not size an array.
        if (responseSeconds < hemoglobin.EndSeconds)
        {
            var before = (int)Math.Round(BaselineSeconds * _stream.RateHz);
            var after = (int)Math.Round((responseSeconds + RecoverySeconds) * _stream.RateHz);
            _timesSeconds =
            [
                .. Enumerable.Range(-before, before + after + 1).Select(sample => sample / _stream.RateHz),
            ];
            _epochs =
            [
                .. trials.Select(trial => Epoch.At(hemoglobin, trial.OnsetSeconds, _timesSeconds)).OfType<Epoch>(),
            ];
        }

        LeftOutCount = trials.Count - _epochs.Length;
    }

    public int TrialCount => _epochs.Length;

    /// <summary>The number of trials that do not fit in the recording or span a gap.</summary>
    public int LeftOutCount { get; }

    /// <summary>The trials' median duration.</summary>
    public double DurationSeconds { get; }

    /// <summary>
    /// Where the response is expected. It follows from the duration alone, so the data cannot bias it.
    /// </summary>
    public (double FromSeconds, double ToSeconds) ResponseWindow { get; }

    public static BlockAverage Of(RecordedStream hemoglobin, IReadOnlyList<Marker> trials)
    {
        if (hemoglobin.Info.Kind != StreamKind.Hemoglobin)
        {
            throw new InputException("Block average: it takes hemoglobin, so the pipeline must end in concentrations.");
        }

        return new BlockAverage(hemoglobin, trials);
    }

    /// <summary>
    /// Returns the mean response of some pairs. Pairs are averaged within each trial first: they share their noise, so
    /// only trials count as repeats.
    /// </summary>
    public ResponseCurve Curve(IReadOnlyList<OptodePair> pairs, Chromophore chromophore)
    {
        var columns = _stream.Columns(pairs, chromophore);
        var trials = Array.ConvertAll(_epochs, epoch => MeanOver(columns, epoch));
        var length = TrialCount == 0 ? 0 : _timesSeconds.Length;
        var curve = new ResponseCurve(
            _timesSeconds[..length],
            new double[length],
            new double[length],
            new double[length]
        );
        var interval = new TInterval();
        for (var index = 0; index < length; index++)
        {
            var values = new RunningStatistics(trials.Select(trial => trial[index]).Where(double.IsFinite));
            var halfWidth = interval.HalfWidth(values.Count, values.Variance);
            curve.Mean[index] = values.Mean;
            curve.Lower[index] = values.Mean - halfWidth;
            curve.Upper[index] = values.Mean + halfWidth;
        }

        return curve;
    }

    /// <summary>Returns the mean over <see cref="ResponseWindow"/> in µM, or NaN if it is unknown.</summary>
    public double MeanResponse(OptodePair pair, Chromophore chromophore) =>
        Responses(pair, chromophore).Select(response => response.Rise).Mean();

    /// <summary>
    /// Returns the long pairs whose HbO rises most clearly, best first. A pair that does not rise is never among them.
    /// </summary>
    public IReadOnlyList<OptodePair> Strongest(Montage montage, int count)
    {
        var ratios = montage
            .LongOrAll(_stream.Pairs())
            .Select(pair => (Pair: pair, SignalToNoise: SignalToNoise(pair)));
        var rising = ratios.Where(entry => entry.SignalToNoise > 0).OrderByDescending(entry => entry.SignalToNoise);
        return [.. rising.Take(count).Select(entry => entry.Pair)];
    }

    /// <summary>
    /// Returns a pair's rise divided by its standard deviation. Ranking by the rise alone would favour a loose optode.
    /// A t value would not, but it is unstable with two or three trials and undefined with one.
    /// </summary>
    private double SignalToNoise(OptodePair pair)
    {
        var responses = Responses(pair, Chromophore.Hbo);
        return responses.Sum(response => response.Rise) / Math.Sqrt(responses.Sum(response => response.Variance));
    }

    /// <summary>
    /// Returns, for each trial that has most of the response window, the mean there and the variance of the whole
    /// epoch.
    /// </summary>
    private List<(double Rise, double Variance)> Responses(OptodePair pair, Chromophore chromophore)
    {
        var responses = new List<(double, double)>();
        if (_stream.Columns([pair], chromophore) is not [var column])
        {
            return responses;
        }

        var window = Enumerable
            .Range(0, _timesSeconds.Length)
            .Where(index =>
                _timesSeconds[index] >= ResponseWindow.FromSeconds && _timesSeconds[index] <= ResponseWindow.ToSeconds
            )
            .ToArray();
        foreach (var epoch in _epochs)
        {
            var values = epoch.Read(column);
            var rise = new FiniteMean();
            foreach (var index in window)
            {
                rise.Add(values[index]);
            }

            var hasHalfOfWindow = 2 * rise.Count >= window.Length;
            if (hasHalfOfWindow)
            {
                responses.Add((rise.Value, values.Where(double.IsFinite).Variance()));
            }
        }

        return responses;
    }

    private double[] MeanOver(int[] columns, Epoch epoch)
    {
        var means = new FiniteMean[_timesSeconds.Length];
        foreach (var column in columns)
        {
            var values = epoch.Read(column);
            for (var index = 0; index < means.Length; index++)
            {
                means[index].Add(values[index]);
            }
        }

        return Array.ConvertAll(means, mean => mean.Value);
    }
}
