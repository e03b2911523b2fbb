using System.Numerics;
using MathNet.Numerics.Statistics;
using NirsLab.Analysis.Responses;
using NirsLab.Analysis.Statistics;
using NirsLab.Signal;
using NirsLab.Signal.Spectra;

namespace NirsLab.Analysis.Eeg;

/// <summary>
/// The EEG's spectra, and how its rhythms change in one condition's trials. What cannot be known is NaN.
/// </summary>
public sealed class EegResponses
{
    private const double MaxHz = 60;
    private const double MuLowHz = 8;
    private const double MuHighHz = 12;
    private const double BetaHighHz = 30;
    private const double MinRateHz = 64;
    private const double BetaAfterOffsetSeconds = 0.5;
    private const double MaxCurveSeconds = 30;

    // The task is compared with at most this much time before its cue. Earlier time may belong to another trial.
    private const double MaxComparedSeconds = 4;

    // This many segments estimate a spectrum to about 5%, and more would only cost time.
    private const int MaxSegments = 400;

    private readonly double _rateHz;
    private readonly int _segmentLength;
    private readonly RhythmPower _mu;
    private readonly RhythmPower _beta;
    private readonly List<(double[][] Before, double[][] Task)> _compared = [];

    private EegResponses(RecordedStream eeg, IReadOnlyList<Marker> trials, CancellationToken cancellation)
    {
        _rateHz = eeg.Info.RateHz;
        _segmentLength = (int)BitOperations.RoundUpToPowerOf2((uint)eeg.Info.RateHz);
        if (eeg.TimesSeconds.Length < _segmentLength)
        {
            throw new InputException(
                $"EEG responses: a spectrum needs at least {_segmentLength / _rateHz:0.#} s of signal."
            );
        }

        Electrodes = [.. eeg.Info.Channels.Select(channel => channel.Name)];
        var binsHz = Enumerable.Range(0, (_segmentLength / 2) + 1).Select(bin => bin * _rateHz / _segmentLength);
        FrequenciesHz = [.. binsHz.TakeWhile(hertz => hertz <= MaxHz)];
        var taskSeconds = Math.Min(trials.Select(DurationOf).DefaultIfEmpty().Median(), MaxCurveSeconds);
        _mu = new RhythmPower(eeg.Info, MuLowHz, MuHighHz, taskSeconds);
        _beta = new RhythmPower(eeg.Info, MuHighHz, BetaHighHz, taskSeconds);

        var windows = new StreamWindows(eeg);
        var densities = RequestSpectra(windows, eeg.TimesSeconds);

        // The task and the rest are equally long. Otherwise the shorter one's noisier spectra would rank lower.
        var comparedSeconds = Math.Min(taskSeconds, MaxComparedSeconds);
        var comparedSamples = Math.Max(_segmentLength, (int)(comparedSeconds * _rateHz));
        foreach (var trial in trials)
        {
            var fits = _mu.Request(windows, trial.OnsetSeconds, changeFromSeconds: 0);
            if (!fits)
            {
                continue;
            }

            TrialCount++;
            _beta.Request(windows, trial.OnsetSeconds, DurationOf(trial) + BetaAfterOffsetSeconds);
            windows.Request(trial.OnsetSeconds - (comparedSamples / _rateHz), 2 * comparedSamples, CompareHalves);
        }

        windows.Read(cancellation);
        Spectra = Array.ConvertAll(densities, SpectrumOf);
        AreaUnderCurve = [.. Enumerable.Range(0, Electrodes.Count).Select(AreasOf)];

        void CompareHalves(SampleBlock window)
        {
            var before = Densities(window, 0, comparedSamples);
            var task = Densities(window, comparedSamples, comparedSamples);
            _compared.Add((before, task));
        }
    }

    public IReadOnlyList<string> Electrodes { get; }

    /// <summary>Each electrode's spectrum over the whole recording, in µV²/Hz.</summary>
    public IReadOnlyList<Spectrum> Spectra { get; }

    /// <summary>The trials that fit in the recording with their baseline, and span no gap.</summary>
    public int TrialCount { get; }

    public double[] FrequenciesHz { get; }

    /// <summary>
    /// The area under the ROC of the task against the rest before it, by electrode and frequency. Below 0.5, the task
    /// has less power.
    /// </summary>
    public double[][] AreaUnderCurve { get; }

    public static EegResponses Of(RecordedStream eeg, IReadOnlyList<Marker> trials, CancellationToken cancellation)
    {
        if (eeg.Info.Kind != StreamKind.Eeg)
        {
            throw new InputException($"EEG responses: the stream \"{eeg.Info.Name}\" is not EEG.");
        }

        if (eeg.Info.RateHz < MinRateHz)
        {
            throw new InputException(
                $"EEG responses: the beta band needs a rate of at least {MinRateHz} Hz, not {eeg.Info.RateHz:0.##} Hz."
            );
        }

        return new EegResponses(eeg, trials, cancellation);
    }

    /// <summary>
    /// Returns the change of mu or beta power in percent, with its 95% band, or null if no trial has this electrode.
    /// </summary>
    public ResponseCurve? Desynchronisation(int electrode, bool isBeta) => (isBeta ? _beta : _mu).Curve(electrode);

    /// <summary>Returns the change of mu power in percent, over the first second of the task.</summary>
    public double MuChange(int electrode) => _mu.Change(electrode);

    /// <summary>Returns the change of beta power in percent, from 0.5 to 1.5 s after the task.</summary>
    public double BetaChange(int electrode) => _beta.Change(electrode);

    /// <summary>
    /// Returns the share of the variance of log power at 8–30 Hz that is explained by task against rest. It is negative
    /// if the task has less power.
    /// </summary>
    public double SignedRSquared(int electrode)
    {
        double LogPower(double[][] densities)
        {
            var inBand = densities[electrode].Where((_, bin) => FrequenciesHz[bin] is >= MuLowHz and <= BetaHighHz);
            return Math.Log(inBand.Sum());
        }

        var powers = new List<double>();
        var isTask = new List<double>();
        foreach (var (before, task) in _compared)
        {
            powers.AddRange(LogPower(before), LogPower(task));
            isTask.AddRange(0, 1);
        }

        var r = GroupTests.Pearson(powers, isTask).Statistic;
        return r * Math.Abs(r);
    }

    private static double DurationOf(Marker trial) =>
        double.IsFinite(trial.DurationSeconds) ? Math.Max(0, trial.DurationSeconds) : 0;

    private FiniteMean[][] RequestSpectra(StreamWindows windows, double[] timesSeconds)
    {
        FiniteMean[][] means = [.. Electrodes.Select(_ => new FiniteMean[FrequenciesHz.Length])];
        var step = Math.Max(_segmentLength / 2, timesSeconds.Length / MaxSegments);
        for (var first = 0; first + _segmentLength <= timesSeconds.Length; first += step)
        {
            windows.Request(timesSeconds[first], _segmentLength, AddSegment);
        }

        return means;

        void AddSegment(SampleBlock window)
        {
            foreach (var (electrode, density) in Densities(window, 0, _segmentLength).Index())
            {
                for (var bin = 0; bin < density.Length; bin++)
                {
                    means[electrode][bin].Add(density[bin]);
                }
            }
        }
    }

    private double[][] Densities(SampleBlock window, int first, int count)
    {
        var densities = new double[window.ChannelCount][];
        Parallel.For(0, densities.Length, electrode =>
        {
            var signal = window.Column(electrode).AsSpan(first, count);
            densities[electrode] = Welch.Of(signal, _rateHz, _segmentLength).Density[..FrequenciesHz.Length];
        });
        return densities;
    }

    private Spectrum SpectrumOf(FiniteMean[] densities) =>
        new(FrequenciesHz, Array.ConvertAll(densities, mean => mean.Value));

    private double[] AreasOf(int electrode)
    {
        var areas = new double[FrequenciesHz.Length];
        for (var bin = 0; bin < areas.Length; bin++)
        {
            var inTask = _compared.Select(trial => trial.Task[electrode][bin]);
            var before = _compared.Select(trial => trial.Before[electrode][bin]);
            areas[bin] = Roc.Of(inTask, before)?.Area ?? double.NaN;
        }

        return areas;
    }
}
