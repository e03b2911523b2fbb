using NirsLab.Protocols.Design;

namespace NirsLab.Protocols.Timelines;

/// <summary>Collects the periods that a protocol's steps add, and numbers their trials and blocks.</summary>
internal sealed class TimelineBuilder(Protocol protocol, SeededRandom random, int participant)
{
    private readonly List<Period> _periods = [];
    private readonly Dictionary<TrialsStep, TrialSequence> _orders = new(ReferenceEqualityComparer.Instance);
    private int _trials;
    private int _blocks;

    public SeededRandom Random => random;

    public Cue Fixation { get; } = new(Symbol: protocol.Fixation);

    public Condition ConditionNamed(string name) => protocol.Conditions.Single(condition => condition.Name == name);

    /// <summary>
    /// Returns the step's one sequence, so that limits on repeats and counterbalancing carry on through its block's
    /// repeats.
    /// </summary>
    public TrialSequence OrderOf(TrialsStep step)
    {
        if (!_orders.TryGetValue(step, out var order))
        {
            order = new TrialSequence(step, random, participant);
            _orders[step] = order;
        }

        return order;
    }

    public void BeginBlock() => _blocks++;

    public int BeginTrial() => ++_trials;

    public void Add(Period period) => _periods.Add(period with { Block = _blocks });

    /// <summary>Returns the timeline, without any breaks at its very end.</summary>
    public Timeline Build()
    {
        var lastKept = _periods.FindLastIndex(period => period.Kind != PeriodKind.Break);
        return new Timeline(_periods[..(lastKept + 1)]);
    }
}
