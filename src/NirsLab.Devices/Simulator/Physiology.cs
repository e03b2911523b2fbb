namespace NirsLab.Devices.Simulator;

/// <summary>All that moves hemoglobin besides the task. Amounts are µM of HbO as a long path sees them.</summary>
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
    private readonly List<Wander> _wanders = [];
    private readonly Rhythm _pulse;
    private readonly Rhythm _breathing;
    private readonly Rhythm _mayerWaves;
    private readonly Wander _wholeScalp;
    private readonly (Wander Scalp, Wander Cortex)[] _patches;
    private readonly (double ScalpGain, Wander Cortex, Wander HboDrift, Wander HbrDrift)[] _paths;

    public Physiology(Cap cap, SeededNoise noise, double stepSeconds)
    {
        _cap = cap;

        Wander Slow(double micromolar, double memorySeconds)
        {
            _wanders.Add(new Wander(noise, stepSeconds, micromolar, memorySeconds));
            return _wanders[^1];
        }

        _pulse = new Rhythm(noise, stepSeconds, noise.Between(1.0, 1.2), rateSpread: 0.05, overtone: 0.3);
        _breathing = new Rhythm(noise, stepSeconds, noise.Between(0.27, 0.33), rateSpread: 0.1);
        _mayerWaves = new Rhythm(noise, stepSeconds, noise.Between(0.09, 0.11), rateSpread: 0.12);
        _wholeScalp = Slow(0.15, 20);
        _patches = [.. Enum.GetValues<Patch>().Select(_ => (Slow(0.03, 15), Slow(0.055, 8)))];
        _paths =
        [
            .. _cap.Paths.Select(path =>
                (
                    noise.Between(0.7, 1.3) * (path.IsShort ? ShortPathScalpGain : 1),
                    Slow(0.08, 6),
                    Slow(0.3, 400),
                    Slow(0.15, 400)
                )
            ),
        ];
    }

    public void Advance()
    {
        _pulse.Advance();
        _breathing.Advance();
        _mayerWaves.Advance();
        _wanders.ForEach(wander => wander.Advance());
    }

    public HemoglobinChange At(int path)
    {
        var own = _paths[path];
        var patch = _patches[(int)_cap.Paths[path].Patch];
        var rhythms =
            (PulseMicromolar * _pulse.Value)
            + (BreathingMicromolar * _breathing.Value)
            + (MayerMicromolar * _mayerWaves.Value);
        var scalp = own.ScalpGain * (rhythms + _wholeScalp.Value + patch.Scalp.Value);
        var cortex = _cap.Paths[path].IsShort ? 0 : patch.Cortex.Value + own.Cortex.Value;
        return (scalp * ScalpBlood)
            + (cortex * CorticalFlow)
            + new HemoglobinChange(own.HboDrift.Value, own.HbrDrift.Value);
    }
}
