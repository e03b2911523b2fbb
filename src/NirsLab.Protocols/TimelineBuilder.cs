namespace NirsLab.Protocols;

internal sealed class TimelineBuilder(Protocol protocol, SeededRandom random)
{
    private readonly List<Period> _periods = [];
    private int _trials;

    public SeededRandom Random => random;

    public void AddRest(double seconds) => _periods.Add(new Period(PeriodKind.Rest, seconds, Cue.Fixation));

    public void AddTask(string conditionName, double seconds)
    {
        var condition = protocol.Conditions.Single(candidate => candidate.Name == conditionName);
        _periods.Add(new Period(PeriodKind.Task, seconds, condition.Cue) { Trial = ++_trials, Condition = condition.Name, Task = condition.Task });
    }

    public Timeline Build() => new(_periods);
}
