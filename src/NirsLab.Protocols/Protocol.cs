namespace NirsLab.Protocols;

/// <summary>An experiment's design. With a seed it expands to a <see cref="Timeline"/>.</summary>
public sealed record Protocol(string Name, string Description, IReadOnlyList<Condition> Conditions, IReadOnlyList<Step> Steps)
{
    public int FormatVersion { get; init; } = 1;

    public Timeline Expand(int seed)
    {
        var builder = new TimelineBuilder(this, new SeededRandom(seed));
        foreach (var step in Steps)
        {
            step.AddTo(builder);
        }

        return builder.Build();
    }
}

/// <param name="Name">The label of this condition's markers.</param>
/// <param name="Task">What the simulated subject does on this cue.</param>
public sealed record Condition(string Name, Cue Cue, SubjectTask Task);
