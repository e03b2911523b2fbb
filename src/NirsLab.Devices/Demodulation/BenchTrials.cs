using MathNet.Numerics.Statistics;

namespace NirsLab.Devices.Demodulation;

/// <param name="SignalToErrorDb">For each attenuation, the median channel's true level over its RMS error. Empty if the scheme does not fit.</param>
public sealed record SchemeResult(Scheme Scheme, IReadOnlyList<double> SignalToErrorDb, string? Obstacle);

/// <summary>Measurements that need the bench's ground truth.</summary>
internal static class BenchTrials
{
    private const int FramesPerTrial = 12;
    private const double Raised = 1.1;

    public static IReadOnlyList<double> AttenuationsDb { get; } = [0, 10, 20, 30, 40, 50, 60, 70];

    public static IReadOnlyList<SchemeResult> Compare(BenchSettings bench, CancellationToken cancellation) =>
        [
            .. Enum.GetValues<Scheme>()
                .Select(scheme =>
                {
                    try
                    {
                        return new SchemeResult(
                            scheme,
                            [
                                .. AttenuationsDb.Select(attenuation =>
                                {
                                    cancellation.ThrowIfCancellationRequested();
                                    return -Diagnostics.Decibels(
                                        Errors(
                                                bench with
                                                {
                                                    Demodulation = new(scheme),
                                                    AttenuationDb = attenuation,
                                                },
                                                seed: 1
                                            )
                                            .Median()
                                    );
                                }),
                            ],
                            null
                        );
                    }
                    catch (InputException obstacle)
                    {
                        return new SchemeResult(scheme, [], obstacle.Message);
                    }
                }),
        ];

    /// <summary>Each path's RMS error, as a share of its level.</summary>
    internal static double[] Errors(BenchSettings settings, int seed)
    {
        var (bench, run) = Start(settings, seed);
        var frames = run(bench.Resting, FramesPerTrial);
        return
        [
            .. bench.Resting.Select(
                (level, path) => frames.Select(frame => (frame.Levels[path] / level / bench.Gain) - 1).RootMeanSquare()
            ),
        ];
    }

    /// <summary>Each slot in turn is raised by a tenth, with no noise. A path's figure is its largest relative change, over that tenth.</summary>
    internal static double[] CrosstalkDb(BenchSettings settings)
    {
        var (plan, (bench, run)) = (
            settings.CheckedPlan(),
            Start(settings with { NoiseMicrovoltsPerRootHz = 0 }, seed: 1)
        );
        var steady = run(bench.Resting, 4)[^1].Levels;
        var worst = new double[plan.Paths.Count];
        for (var slot = 0; slot < plan.SlotCount; slot++)
        {
            var levels = run(
                [.. bench.Resting.Select((level, path) => plan.Paths[path].Slot == slot ? Raised * level : level)],
                3
            )[^1].Levels;
            worst =
            [
                .. worst.Select(
                    (sofar, path) =>
                        plan.Paths[path].Slot == slot
                            ? sofar
                            : Math.Max(sofar, Math.Abs((levels[path] / steady[path]) - 1) / (Raised - 1))
                ),
            ];
        }

        return Array.ConvertAll(worst, Diagnostics.Decibels);
    }

    private static (OpticalBench Bench, Func<double[], int, List<DemodulatedFrame>> Run) Start(
        BenchSettings settings,
        int seed
    )
    {
        var plan = settings.CheckedPlan();
        var bench = new OpticalBench(settings, plan, seed);
        var demodulator = new Demodulator(plan, plan.Montage.Detectors.Count);
        var samples = 0L;
        return (bench, (levels, count) => [
                .. Enumerable
                    .Range(0, count)
                    .SelectMany(_ =>
                    {
                        var block = WaveformDevice.Timed(bench.Frame(levels), samples);
                        samples += block.SampleCount;
                        return demodulator.Take(block);
                    }),
            ]);
    }
}
