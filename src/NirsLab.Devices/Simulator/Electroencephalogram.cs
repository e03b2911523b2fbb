namespace NirsLab.Devices.Simulator;

/// <summary>The voltages on the scalp, in µV: rhythms that follow the task, over 1/f noise, blinks and mains.</summary>
internal sealed class Electroencephalogram : SampledSignal
{
    public const double RateHz = 250;
    public const double MainsHz = 50;

    private const double RhythmSpreadMm = 35;
    private const double ReactionSeconds = 0.3;
    private const double BlinkMicrovolts = 150;
    private const double BlinkSeconds = 0.3;
    private const double BlinkFalloffMm = 50;

    // Equally strong relaxations, evenly spaced in log frequency, add up to 1/f between the outermost.
    private static readonly double[] NoiseCornersHz = [0.25, 1, 4, 16, 64];

    private readonly Func<double, SubjectTask?> _taskAt;
    private readonly SeededNoise _noise;
    private readonly Generator[] _generators;
    private readonly Wander[] _sharedNoise;
    private readonly (Wander[] Noise, double[] Gains, double Blink, double Mains)[] _electrodes;
    private SubjectTask? _task;
    private double _blinkOnsetSeconds;

    public Electroencephalogram(IReadOnlyList<Electrode> electrodes, int seed, Func<double, SubjectTask?> taskAt)
        : base(RateHz, electrodes.Count)
    {
        _taskAt = taskAt;
        _noise = new SeededNoise(seed, "eeg");
        Wander[] Pink(double microvolts) =>
            [
                .. NoiseCornersHz.Select(hz => new Wander(
                    _noise,
                    1 / RateHz,
                    microvolts / Math.Sqrt(NoiseCornersHz.Length),
                    1 / (Math.Tau * hz)
                )),
            ];

        var muHz = _noise.Between(9.5, 11.5);
        var betaHz = _noise.Between(18, 23);
        var midFrontal = Head.FromMidline(Head.VertexToHandMm, 0);
        var occipital = Head.FromMidline(-0.8 * Head.VertexToEarMm, 0);
        _generators =
        [
            .. new[] { -1, 0, 1 }
                .Select(side => Head.FromEarLine(side * Head.VertexToHandMm, 0))
                .SelectMany(centre =>
                    new Generator[]
                    {
                        new(_noise, centre, muHz, microvolts: 8, task => -0.6 * CorticalMap.Share(task, centre)),
                        new(_noise, centre, betaHz, microvolts: 4, task => -0.5 * CorticalMap.Share(task, centre)),
                    }
                ),
            new(_noise, midFrontal, _noise.Between(5, 7), microvolts: 5, task =>
                task.Activity == Activity.Mental ? task.Effort : 0
            ),
            new(_noise, occipital, _noise.Between(9, 11), microvolts: 10, _ => 0),
        ];
        _sharedNoise = Pink(6);
        _electrodes =
        [
            .. electrodes
                .Select(Cap.OnHead)
                .Select(place =>
                    (
                        Pink(8),
                        _generators
                            .Select(generator =>
                                Math.Exp(-Math.Pow(generator.CentreMm.DistanceTo(place) / RhythmSpreadMm, 2) / 2)
                            )
                            .ToArray(),
                        Math.Exp(
                            -Math.Max(
                                0,
                                Head.FromMidline(Head.VertexToEarMm, 0).DistanceTo(place) - (BlinkFalloffMm / 2)
                            ) / BlinkFalloffMm
                        ),
                        _noise.Between(0.5, 2)
                    )
                ),
        ];
        _blinkOnsetSeconds = _noise.Between(1, 8);
    }

    public static StreamInfo StreamOf(IReadOnlyList<Electrode> electrodes) =>
        new(
            "EEG",
            StreamKind.Eeg,
            RateHz,
            [.. electrodes.Select(electrode => new Channel(new LabelKey(electrode.Label), Units.Microvolt))]
        );

    protected override void Advance(double fromSeconds, double stepSeconds)
    {
        var task = _taskAt(fromSeconds);
        foreach (var generator in _generators)
        {
            if (task != _task)
            {
                generator.Follow(task);
            }

            generator.Advance();
        }

        _task = task;
        if (fromSeconds > _blinkOnsetSeconds + BlinkSeconds)
        {
            _blinkOnsetSeconds += _noise.Between(2, 8);
        }
    }

    protected override void Measure(double seconds, List<double> values)
    {
        var blink = (seconds - _blinkOnsetSeconds) / BlinkSeconds is > 0 and < 1 and var part
            ? BlinkMicrovolts * (1 - Math.Cos(Math.Tau * part)) / 2
            : 0;
        var shared = Next(_sharedNoise);
        var mains = Math.Sin(Math.Tau * MainsHz * seconds);
        foreach (var electrode in _electrodes)
        {
            var value = shared + Next(electrode.Noise) + (electrode.Blink * blink) + (electrode.Mains * mains);
            for (var generator = 0; generator < _generators.Length; generator++)
            {
                value += electrode.Gains[generator] * _generators[generator].Microvolts;
            }

            values.Add(value);
        }
    }

    private static double Next(Wander[] parts)
    {
        var sum = 0.0;
        foreach (var part in parts)
        {
            part.Advance();
            sum += part.Value;
        }

        return sum;
    }

    /// <summary>A patch of cortex with a rhythm that waxes and wanes by itself too, so that single trials can mislead.</summary>
    /// <param name="change">What a task adds to its height, as a share of that at rest.</param>
    private sealed class Generator(
        SeededNoise noise,
        Point3 centreMm,
        double hertz,
        double microvolts,
        Func<SubjectTask, double> change
    )
    {
        private readonly Rhythm _rhythm = new(noise, 1 / RateHz, hertz, rateSpread: 0.06);
        private readonly Wander _waxing = new(noise, 1 / RateHz, 0.3, 3);
        private double _height = 1;
        private double _wantedHeight = 1;

        public Point3 CentreMm => centreMm;

        public double Microvolts { get; private set; }

        public void Follow(SubjectTask? task) => _wantedHeight = 1 + (task is null ? 0 : change(task));

        public void Advance()
        {
            _rhythm.Advance();
            _waxing.Advance();
            _height += (_wantedHeight - _height) / (ReactionSeconds * RateHz);
            Microvolts = microvolts * _height * Math.Exp(_waxing.Value) * _rhythm.Value;
        }
    }
}
