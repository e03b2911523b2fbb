namespace NirsLab.Devices.Simulator;

/// <summary>
/// Simulates the hemoglobin changes that are not caused by the task: pulse, breathing, Mayer waves and drifts. Amounts
/// are µM of HbO as a long path sees them.
/// </summary>
internal sealed class Physiology
{
    private const double PulseMicromolar = 0.25;
    private const double BreathingMicromolar = 0.08;
    private const double MayerMicromolar = 0.1;

    /// <summary>A short path lies wholly in the scalp, so the scalp's changes look larger there.</summary>
    private const double ShortPathScalpGain = 1.5;

    // More blood in the scalp is mostly arterial; more flow in the cortex washes HbR out.
    private static readonly HemoglobinChange ScalpBlood = new(1, 0.1);
    private static readonly HemoglobinChange CorticalFlow = new(1, -0.3);

    private readonly Cap _cap;
    private readonly List<RandomDrift> _drifts = [];
    private readonly Rhythm _pulse;
    private readonly Rhythm _breathing;
    private readonly Rhythm _mayerWaves;
    private readonly RandomDrift _wholeScalp;
    private readonly (RandomDrift Scalp, RandomDrift Cortex)[] _patches;
    private readonly (double ScalpGain, RandomDrift Cortex, RandomDrift HboDrift, RandomDrift HbrDrift)[] _paths;

    public Physiology(Cap cap, SeededNoise noise, double stepSeconds)
    {
        _cap = cap;

        RandomDrift AddDrift(double micromolar, double memorySeconds)
        {
            _drifts.Add(new RandomDrift(noise, stepSeconds, micromolar, memorySeconds));
            return _drifts[^1];
        }

        _pulse = new Rhythm(noise, stepSeconds, noise.Between(1.0, 1.2), rateSpread: 0.05, overtone: 0.3);
        _breathing = new Rhythm(noise, stepSeconds, noise.Between(0.27, 0.33), rateSpread: 0.1);
        _mayerWaves = new Rhythm(noise, stepSeconds, noise.Between(0.09, 0.11), rateSpread: 0.12);
        _wholeScalp = AddDrift(micromolar: 0.15, memorySeconds: 20);
        _patches = new (RandomDrift, RandomDrift)[Enum.GetValues<Patch>().Length];
        for (var patch = 0; patch < _patches.Length; patch++)
        {
            var scalp = AddDrift(micromolar: 0.03, memorySeconds: 15);
            var cortex = AddDrift(micromolar: 0.055, memorySeconds: 8);
            _patches[patch] = (scalp, cortex);
        }

        _paths = new (double, RandomDrift, RandomDrift, RandomDrift)[cap.Paths.Count];
        foreach (var (index, path) in cap.Paths.Index())
        {
            var scalpGain = noise.Between(0.7, 1.3) * (path.IsShort ? ShortPathScalpGain : 1);
            var cortex = AddDrift(micromolar: 0.08, memorySeconds: 6);
            var hboDrift = AddDrift(micromolar: 0.3, memorySeconds: 400);
            var hbrDrift = AddDrift(micromolar: 0.15, memorySeconds: 400);
            _paths[index] = (scalpGain, cortex, hboDrift, hbrDrift);
        }
    }

    public void Advance()
    {
        _pulse.Advance();
        _breathing.Advance();
        _mayerWaves.Advance();
        foreach (var drift in _drifts)
        {
            drift.Advance();
        }
    }

    public HemoglobinChange At(int path)
    {
        var local = _paths[path];
        var patch = _patches[(int)_cap.Paths[path].Patch];
        var rhythms =
            (PulseMicromolar * _pulse.Value)
            + (BreathingMicromolar * _breathing.Value)
            + (MayerMicromolar * _mayerWaves.Value);
        var scalp = local.ScalpGain * (rhythms + _wholeScalp.Value + patch.Scalp.Value);
        var cortex = _cap.Paths[path].IsShort ? 0 : patch.Cortex.Value + local.Cortex.Value;
        return (scalp * ScalpBlood)
            + (cortex * CorticalFlow)
            + new HemoglobinChange(local.HboDrift.Value, local.HbrDrift.Value);
    }
}
