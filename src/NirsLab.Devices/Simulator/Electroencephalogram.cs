namespace NirsLab.Devices.Simulator;

/// <summary>
/// Simulates the voltages on the scalp, in µV: rhythms that follow the task, over 1/f noise, blinks and mains.
/// </summary>
internal sealed class Electroencephalogram : SampledSignal
{
    public const double RateHz = 250;
    public const double MainsHz = 50;

    private const double RhythmSpreadMm = 35;
    private const double ReactionSeconds = 0.3;
    private const double BlinkMicrovolts = 150;
    private const double BlinkSeconds = 0.3;
    private const double BlinkFalloffMm = 50;

    // The sum of equally strong low-pass noises, with corners evenly spaced in log frequency, has a 1/f spectrum
    // between the lowest and the highest corner.
    private static readonly double[] NoiseCornersHz = [0.25, 1, 4, 16, 64];

    private readonly Func<double, SubjectTask?> _taskAt;
    private readonly SeededNoise _noise;
    private readonly Generator[] _generators;
    private readonly RandomDrift[] _sharedNoise;
    private readonly Pickup[] _electrodes;
    private SubjectTask? _task;
    private double _blinkOnsetSeconds;

    public Electroencephalogram(IReadOnlyList<Electrode> electrodes, int seed, Func<double, SubjectTask?> taskAt)
        : base(RateHz, electrodes.Count)
    {
        _taskAt = taskAt;
        _noise = new SeededNoise(seed, "eeg");
        _generators = [.. DrawGenerators()];
        _sharedNoise = DrawPinkNoise(microvolts: 6);
        _electrodes = [.. electrodes.Select(DrawPickup)];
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
        var blink = BlinkAt(seconds);
        var shared = NextPinkNoise(_sharedNoise);
        var mains = Math.Sin(Math.Tau * MainsHz * seconds);
        foreach (var electrode in _electrodes)
        {
            var value = shared + NextPinkNoise(electrode.Noise) + (electrode.Blink * blink) + (electrode.Mains * mains);
            for (var generator = 0; generator < _generators.Length; generator++)
            {
                value += electrode.Gains[generator] * _generators[generator].Microvolts;
            }

            values.Add(value);
        }
    }

    private static double NextPinkNoise(RandomDrift[] parts)
    {
        var sum = 0.0;
        foreach (var part in parts)
        {
            part.Advance();
            sum += part.Value;
        }

        return sum;
    }

    private List<Generator> DrawGenerators()
    {
        var muHz = _noise.Between(9.5, 11.5);
        var betaHz = _noise.Between(18, 23);
        var generators = new List<Generator>();

        // Movement weakens the mu and beta rhythms under C3, Cz and C4.
        for (var side = -1; side <= 1; side++)
        {
            var centre = Head.FromEarLine(side * Head.VertexToHandMm, 0);
            double MuChange(SubjectTask task) => -0.6 * CorticalMap.Share(task, centre);
            double BetaChange(SubjectTask task) => -0.5 * CorticalMap.Share(task, centre);

            generators.Add(new Generator(_noise, centre, muHz, microvolts: 8, MuChange));
            generators.Add(new Generator(_noise, centre, betaHz, microvolts: 4, BetaChange));
        }

        // Mental effort strengthens frontal theta. Occipital alpha follows no task.
        static double ThetaChange(SubjectTask task) => task.Activity == Activity.Mental ? task.Effort : 0;

        var midFrontal = Head.FromMidline(Head.VertexToHandMm, 0);
        var thetaHz = _noise.Between(5, 7);
        generators.Add(new Generator(_noise, midFrontal, thetaHz, microvolts: 5, ThetaChange));

        var occipital = Head.FromMidline(-0.8 * Head.VertexToEarMm, 0);
        var alphaHz = _noise.Between(9, 11);
        generators.Add(new Generator(_noise, occipital, alphaHz, microvolts: 10, change: _ => 0));
        return generators;
    }

    private RandomDrift[] DrawPinkNoise(double microvolts)
    {
        var microvoltsEach = microvolts / Math.Sqrt(NoiseCornersHz.Length);
        return
        [
            .. NoiseCornersHz.Select(hz => new RandomDrift(_noise, 1 / RateHz, microvoltsEach, 1 / (Math.Tau * hz))),
        ];
    }

    private Pickup DrawPickup(Electrode electrode)
    {
        var position = Cap.OnHead(electrode);
        double GainOf(Generator generator) =>
            Math.Exp(-Math.Pow(generator.CentreMm.DistanceTo(position) / RhythmSpreadMm, 2) / 2);

        var nasion = Head.FromMidline(Head.VertexToEarMm, 0);
        var beyondEyesMm = Math.Max(0, nasion.DistanceTo(position) - (BlinkFalloffMm / 2));
        return new Pickup(
            Noise: DrawPinkNoise(microvolts: 8),
            Gains: [.. _generators.Select(GainOf)],
            Blink: Math.Exp(-beyondEyesMm / BlinkFalloffMm),
            Mains: _noise.Between(0.5, 2)
        );
    }

    private double BlinkAt(double seconds)
    {
        var progress = (seconds - _blinkOnsetSeconds) / BlinkSeconds;
        return progress is > 0 and < 1 ? BlinkMicrovolts * (1 - Math.Cos(Math.Tau * progress)) / 2 : 0;
    }

    /// <summary>
    /// Holds one electrode's own noise, and how strongly it picks up each generator, blinks and mains.
    /// </summary>
    private sealed record Pickup(RandomDrift[] Noise, double[] Gains, double Blink, double Mains);

    /// <summary>
    /// Simulates a patch of cortex with a rhythm that also waxes and wanes by itself, so that single trials can
    /// mislead.
    /// </summary>
    /// <param name="change">
    /// Returns what a task adds to the rhythm's amplitude, as a share of the amplitude at rest.
    /// </param>
    private sealed class Generator(
        SeededNoise noise,
        Point3 centreMm,
        double frequencyHz,
        double microvolts,
        Func<SubjectTask, double> change
    )
    {
        private readonly Rhythm _rhythm = new(noise, 1 / RateHz, frequencyHz, rateSpread: 0.06);
        private readonly RandomDrift _waxing = new(noise, 1 / RateHz, deviation: 0.3, memorySeconds: 3);
        private double _amplitude = 1;
        private double _targetAmplitude = 1;

        public Point3 CentreMm => centreMm;

        public double Microvolts { get; private set; }

        public void Follow(SubjectTask? task) => _targetAmplitude = 1 + (task is null ? 0 : change(task));

        public void Advance()
        {
            _rhythm.Advance();
            _waxing.Advance();
            _amplitude += (_targetAmplitude - _amplitude) / (ReactionSeconds * RateHz);
            Microvolts = microvolts * _amplitude * Math.Exp(_waxing.Value) * _rhythm.Value;
        }
    }
}
