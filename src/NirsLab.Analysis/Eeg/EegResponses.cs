using System.Numerics;
using MathNet.Numerics.Statistics;
using NirsLab.Analysis.Responses;
using NirsLab.Analysis.Statistics;
using NirsLab.Signal;
using NirsLab.Signal.Spectra;

namespace NirsLab.Analysis.Eeg;

/// <summary>The EEG's spectra, and how its rhythms change in one condition's trials. What cannot be known is NaN.</summary>
internal sealed class EegResponses
{
    private const double HighestHz = 60;
    private const double MuLowHz = 8,
        MuHighHz = 12,
        BetaHighHz = 30;
    private const double LowestRateHz = 64;
    private const double BetaAfterOffsetSeconds = 0.5;
    private const double LongestCurveSeconds = 30;

    // Further back, the rest may be another trial.
    private const double LongestComparedSeconds = 4;

    // These fix a spectrum to about 5%, and more would only cost time.
    private const int MostSegments = 400;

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
        FrequenciesHz =
        [
            .. Enumerable
                .Range(0, (_segmentLength / 2) + 1)
                .Select(bin => bin * _rateHz / _segmentLength)
                .TakeWhile(hertz => hertz <= HighestHz),
        ];
        var taskSeconds = Math.Min(trials.Select(DurationOf).DefaultIfEmpty().Median(), LongestCurveSeconds);
        _mu = new RhythmPower(eeg.Info, MuLowHz, MuHighHz, taskSeconds);
        _beta = new RhythmPower(eeg.Info, MuHighHz, BetaHighHz, taskSeconds);

        var windows = new StreamWindows(eeg);
        var densities = WantSpectra(windows, eeg.TimesSeconds);

        // Both sides are equally long, or the noisier one's spectra would rank lower.
        var compared = Math.Max(_segmentLength, (int)(Math.Min(taskSeconds, LongestComparedSeconds) * _rateHz));
        foreach (var trial in trials)
        {
            if (_mu.Want(windows, trial.OnsetSeconds, 0))
            {
                TrialCount++;
                _beta.Want(windows, trial.OnsetSeconds, DurationOf(trial) + BetaAfterOffsetSeconds);
                windows.Want(trial.OnsetSeconds - (compared / _rateHz), 2 * compared, window =>
                    _compared.Add((Densities(window, 0, compared), Densities(window, compared, compared)))
                );
            }
        }

        windows.Read(cancellation);
        Spectra =
        [
            .. densities.Select(means => new Spectrum(FrequenciesHz, Array.ConvertAll(means, mean => mean.Value))),
        ];
        AreaUnderCurve =
        [
            .. Electrodes.Select((_, electrode) => FrequenciesHz.Select((_, bin) => Area(electrode, bin)).ToArray()),
        ];
    }

    public IReadOnlyList<string> Electrodes { get; }

    /// <summary>Of the whole recording, in µV²/Hz.</summary>
    public IReadOnlyList<Spectrum> Spectra { get; }

    /// <summary>The trials that fit in the recording with their baseline, and span no gap.</summary>
    public int TrialCount { get; }

    public double[] FrequenciesHz { get; }

    /// <summary>By electrode and frequency, the task against the rest before it. Below 0.5, the task has less power.</summary>
    public double[][] AreaUnderCurve { get; }

    public static EegResponses Of(RecordedStream eeg, IReadOnlyList<Marker> trials, CancellationToken cancellation)
    {
        if (eeg.Info.Kind != StreamKind.Eeg)
        {
            throw new InputException($"EEG responses: the stream \"{eeg.Info.Name}\" is not EEG.");
        }

        if (eeg.Info.RateHz < LowestRateHz)
        {
            throw new InputException(
                $"EEG responses: the beta band needs a rate of at least {LowestRateHz} Hz, not {eeg.Info.RateHz:0.##} Hz."
            );
        }

        return new EegResponses(eeg, trials, cancellation);
    }

    /// <summary>The change of mu or beta power in percent, with its 95% band. Null if no trial has this electrode.</summary>
    public ResponseCurve? Desynchronisation(int electrode, bool isBeta) => (isBeta ? _beta : _mu).Curve(electrode);

    /// <summary>In percent, over the first second of the task.</summary>
    public double MuChange(int electrode) => _mu.Change(electrode);

    /// <summary>In percent, from 0.5 to 1.5 s after the task.</summary>
    public double BetaChange(int electrode) => _beta.Change(electrode);

    /// <summary>The share of the variance of log power at 8–30 Hz that task against rest explains; negative if the task has less.</summary>
    public double SignedRSquared(int electrode)
    {
        double LogPower(double[][] densities) =>
            Math.Log(densities[electrode].Where((_, bin) => FrequenciesHz[bin] is >= MuLowHz and <= BetaHighHz).Sum());
        var r = GroupTests
            .Pearson(
                [.. _compared.SelectMany(trial => new[] { LogPower(trial.Before), LogPower(trial.Task) })],
                [.. _compared.SelectMany(_ => (double[])[0, 1])]
            )
            .Statistic;
        return r * Math.Abs(r);
    }

    private static double DurationOf(Marker trial) =>
        double.IsFinite(trial.DurationSeconds) ? Math.Max(0, trial.DurationSeconds) : 0;

    private FiniteMean[][] WantSpectra(StreamWindows windows, double[] timesSeconds)
    {
        FiniteMean[][] means = [.. Electrodes.Select(_ => new FiniteMean[FrequenciesHz.Length])];
        var step = Math.Max(_segmentLength / 2, timesSeconds.Length / MostSegments);
        for (var first = 0; first + _segmentLength <= timesSeconds.Length; first += step)
        {
            windows.Want(timesSeconds[first], _segmentLength, window =>
            {
                foreach (var (electrode, density) in Densities(window, 0, _segmentLength).Index())
                {
                    for (var bin = 0; bin < density.Length; bin++)
                    {
                        means[electrode][bin].Add(density[bin]);
                    }
                }
            });
        }

        return means;
    }

    private double[][] Densities(SampleBlock window, int first, int count)
    {
        var densities = new double[window.ChannelCount][];
        Parallel.For(0, densities.Length, electrode =>
            densities[electrode] = Welch
                .Of(window.Column(electrode).AsSpan(first, count), _rateHz, _segmentLength)
                .Density[..FrequenciesHz.Length]
        );
        return densities;
    }

    private double Area(int electrode, int bin) =>
        Roc.Of(
            _compared.Select(trial => trial.Task[electrode][bin]),
            _compared.Select(trial => trial.Before[electrode][bin])
        )?.Area
        ?? double.NaN;
}
