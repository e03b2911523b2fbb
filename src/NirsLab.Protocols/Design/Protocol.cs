using NirsLab.Protocols.Files;
using NirsLab.Protocols.Timelines;

namespace NirsLab.Protocols.Design;

/// <summary>Holds an experiment's design. With a seed it expands to a <see cref="Timeline"/>.</summary>
public sealed record Protocol(
    string Name,
    string Description,
    IReadOnlyList<Condition> Conditions,
    IReadOnlyList<Block> Blocks
)
{
    internal const int CurrentFormatVersion = 1;
    public const int MaxNameLength = 60;

    public int FormatVersion { get; init; } = CurrentFormatVersion;

    /// <summary>The screen shows this at rest.</summary>
    public CueSymbol Fixation { get; init; } = CueSymbol.Cross;

    public FeedbackDesign? Feedback { get; init; }

    /// <summary>
    /// Returns all that keeps the protocol from being saved or run, each with the field that it is in.
    /// </summary>
    public IReadOnlyList<Problem> Problems() => ProtocolRules.Apply(this);

    public void Check()
    {
        if (Problems() is [var first, ..] problems)
        {
            var others = problems.Count > 1 ? $" ({problems.Count - 1} more to mend.)" : "";
            throw new InputException($"{first}{others}");
        }
    }

    /// <summary>Returns the images and sounds that the protocol uses.</summary>
    public IReadOnlyList<MediaRef> Media() =>
        [.. MediaUse.In(this).Select(use => use.Media).DistinctBy(media => media.Hash)];

    /// <summary>Draws the order, rests and stimuli, and returns what the subject will see.</summary>
    /// <param name="participant">The subject's number in the counterbalancing, from 1.</param>
    public Timeline Expand(int seed, int participant = 1)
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
