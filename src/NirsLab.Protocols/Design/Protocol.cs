using NirsLab.Protocols.Cues;
using NirsLab.Protocols.Files;
using NirsLab.Protocols.Timelines;

namespace NirsLab.Protocols.Design;

/// <summary>An experiment's design. With a seed it expands to a <see cref="Timeline"/>.</summary>
public sealed record Protocol(
    string Name,
    string Description,
    IReadOnlyList<Condition> Conditions,
    IReadOnlyList<Block> Blocks
)
{
    internal const int CurrentFormatVersion = 1;
    internal const int LongestName = 60;

    public int FormatVersion { get; init; } = CurrentFormatVersion;

    /// <summary>What the screen shows at rest.</summary>
    public CueSymbol Fixation { get; init; } = CueSymbol.Cross;

    public FeedbackDesign? Feedback { get; init; }

    /// <summary>Everything that keeps it from being saved or run, each with the field that it is in.</summary>
    internal IReadOnlyList<Problem> Problems() => ProtocolRules.Apply(this);

    internal void Check()
    {
        if (Problems() is [var first, ..] problems)
        {
            throw new InputException($"{first}{(problems.Count > 1 ? $" ({problems.Count - 1} more to mend.)" : "")}");
        }
    }

    /// <summary>The images and sounds that it uses.</summary>
    internal IReadOnlyList<MediaRef> Media() =>
        [.. MediaUse.In(this).Select(use => use.Media).DistinctBy(media => media.Hash)];

    /// <param name="participant">The subject's number in the counterbalancing, from 1.</param>
    internal Timeline Expand(int seed, int participant = 1)
    {
        Check();
        var builder = new TimelineBuilder(this, new SeededRandom(seed), participant);
        foreach (var block in Blocks)
        {
            for (var repeat = 0; repeat < block.Repeats; repeat++)
            {
                builder.BeginBlock();
                foreach (var step in block.Steps)
                {
                    step.AddTo(builder);
                }
            }
        }

        return builder.Build().With(Feedback);
    }
}

/// <summary>Steps that run in order, a number of times. Each run draws its own order and rests.</summary>
public sealed record Block(string Name, int Repeats, IReadOnlyList<Step> Steps);

/// <param name="Name">The label of this condition's markers.</param>
/// <param name="Task">What the simulated subject does on this cue.</param>
public sealed record Condition(string Name, CueDesign Cue, SubjectTask Task)
{
    /// <summary>Shown ahead of each trial when its step gives instructions time. Null for the generated task's own, or else the name.</summary>
    public string? Instruction { get; init; }
}

/// <param name="Field">Where it is, in the designer's words, such as <c>Block 2, step 1, Task (s)</c>.</param>
public sealed record Problem(string Field, string Message)
{
    public override string ToString() => $"{Field}: {Message}";
}
