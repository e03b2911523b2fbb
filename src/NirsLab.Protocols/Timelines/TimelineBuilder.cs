using NirsLab.Protocols.Design;

namespace NirsLab.Protocols.Timelines;

internal sealed class TimelineBuilder(Protocol protocol, SeededRandom random, int participant)
{
    private readonly List<Period> _periods = [];
    private readonly Dictionary<TrialsStep, TrialSequence> _orders = new(ReferenceEqualityComparer.Instance);
    private int _trials;
    private int _blocks;

    public SeededRandom Random => random;

    public Cue Fixation { get; } = new(Symbol: protocol.Fixation);

    public Condition ConditionNamed(string name) => protocol.Conditions.Single(condition => condition.Name == name);

    /// <summary>One sequence per step, so that repeat limits and counterbalancing carry on through its block's repeats.</summary>
    public TrialSequence OrderOf(TrialsStep step) =>
        _orders.TryGetValue(step, out var order) ? order : _orders[step] = new TrialSequence(step, random, participant);

    public void BeginBlock() => _blocks++;

    public int BeginTrial() => ++_trials;

    public void Add(Period period) => _periods.Add(period with { Block = _blocks });

    public Timeline Build() => new(_periods[..(_periods.FindLastIndex(period => period.Kind != PeriodKind.Break) + 1)]);
}
