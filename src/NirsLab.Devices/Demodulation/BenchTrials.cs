using MathNet.Numerics.Statistics;

namespace NirsLab.Devices.Demodulation;

/// <summary>Measures demodulation errors and crosstalk on the optical bench, where the true levels are known.</summary>
public static class BenchTrials
{
    private const int FramesPerTrial = 12;
    private const int FramesUntilSteady = 4;
    private const int FramesAfterChange = 3;
    private const double RaisedGain = 1.1;

    public static IReadOnlyList<double> AttenuationsDb { get; } = [0, 10, 20, 30, 40, 50, 60, 70];

    /// <summary>Tries every scheme at each of <see cref="AttenuationsDb"/>.</summary>
    public static IReadOnlyList<SchemeResult> Compare(BenchSettings bench, CancellationToken cancellation) =>
        [.. Enum.GetValues<Scheme>().Select(scheme => Measure(bench, scheme, cancellation))];

    /// <summary>Returns each path's RMS error, as a share of its level.</summary>
    internal static double[] Errors(BenchSettings settings, int seed)
    {
        var trial = new Trial(settings, seed);
        var resting = trial.Bench.Resting;
        var frames = trial.Demodulate(resting, FramesPerTrial);
        var errors = new double[resting.Length];
        for (var path = 0; path < errors.Length; path++)
        {
            var relativeErrors = frames.Select(frame => (frame.Levels[path] / resting[path] / trial.Bench.Gain) - 1);
            errors[path] = relativeErrors.RootMeanSquare();
        }

        return errors;
    }

    /// <summary>
    /// Measures each path's crosstalk by brightening each slot in turn by 10%, with no noise. The crosstalk is the
    /// path's largest relative change while another slot is brightened, divided by that 10%.
    /// </summary>
    internal static double[] CrosstalkDb(BenchSettings settings)
    {
        var plan = settings.CheckedPlan();
        var trial = new Trial(settings with { NoiseMicrovoltsPerRootHz = 0 }, seed: 1);
        var resting = trial.Bench.Resting;
        var steady = trial.Demodulate(resting, FramesUntilSteady)[^1].Levels;
        var maxCrosstalk = new double[plan.Paths.Count];
        for (var slot = 0; slot < plan.SlotCount; slot++)
        {
            bool IsRaised(int path) => plan.Paths[path].Slot == slot;

            double[] raised = [.. resting.Select((level, path) => IsRaised(path) ? RaisedGain * level : level)];
            var levels = trial.Demodulate(raised, FramesAfterChange)[^1].Levels;
            for (var path = 0; path < maxCrosstalk.Length; path++)
            {
                if (!IsRaised(path))
                {
                    var change = Math.Abs((levels[path] / steady[path]) - 1);
                    maxCrosstalk[path] = Math.Max(maxCrosstalk[path], change / (RaisedGain - 1));
                }
            }
        }

        return Array.ConvertAll(maxCrosstalk, DemodulationDiagnostics.Decibels);
    }

    private static SchemeResult Measure(BenchSettings bench, Scheme scheme, CancellationToken cancellation)
    {
        try
        {
            var signalToErrorDb = new List<double>();
            foreach (var attenuationDb in AttenuationsDb)
            {
                cancellation.ThrowIfCancellationRequested();
                var settings = bench with
                {
                    Demodulation = new DemodulationSettings(scheme),
                    AttenuationDb = attenuationDb,
                };
                var medianError = Errors(settings, seed: 1).Median();
                signalToErrorDb.Add(-DemodulationDiagnostics.Decibels(medianError));
            }

            return new SchemeResult(scheme, signalToErrorDb, null);
        }
        catch (InputException error)
        {
            return new SchemeResult(scheme, [], error.Message);
        }
    }

    /// <summary>Connects an optical bench to a demodulator.</summary>
    private sealed class Trial
    {
        private readonly Demodulator _demodulator;
        private long _sampleCount;

        public Trial(BenchSettings settings, int seed)
        {
            var plan = settings.CheckedPlan();
            Bench = new OpticalBench(settings, plan, seed);
            _demodulator = new Demodulator(plan, plan.Montage.Detectors.Count);
        }

        public OpticalBench Bench { get; }

        /// <summary>Lights the paths at given levels for some frames, and returns what is demodulated.</summary>
        public List<DemodulatedFrame> Demodulate(double[] levels, int frameCount)
        {
            var frames = new List<DemodulatedFrame>();
            for (var frame = 0; frame < frameCount; frame++)
            {
                var block = WaveformDevice.ToBlock(Bench.Frame(levels), _sampleCount);
                _sampleCount += block.SampleCount;
                frames.AddRange(_demodulator.Take(block));
            }

            return frames;
        }
    }
}
