using System.Text.Json.Serialization;

namespace NirsLab.Protocols;

[JsonPolymorphic(TypeDiscriminatorPropertyName = "type")]
[JsonDerivedType(typeof(RestStep), "rest")]
[JsonDerivedType(typeof(TrialsStep), "trials")]
public abstract record Step
{
    internal abstract void AddTo(TimelineBuilder timeline);
}

public sealed record RestStep(double Seconds) : Step
{
    internal override void AddTo(TimelineBuilder timeline) => timeline.AddRest(Seconds);
}

/// <summary>Each condition a number of times, in shuffled order, each followed by a rest drawn evenly from a range.</summary>
public sealed record TrialsStep(
    IReadOnlyList<string> Conditions, int Repeats, double TaskSeconds, double RestMinSeconds, double RestMaxSeconds) : Step
{
    internal override void AddTo(TimelineBuilder timeline)
    {
        var order = Enumerable.Repeat(Conditions, Repeats).SelectMany(names => names).ToArray();
        timeline.Random.Shuffle(order);
        foreach (var condition in order)
        {
            timeline.AddTask(condition, TaskSeconds);
            timeline.AddRest(Math.Round(timeline.Random.Between(RestMinSeconds, RestMaxSeconds), 3));
        }
    }
}
