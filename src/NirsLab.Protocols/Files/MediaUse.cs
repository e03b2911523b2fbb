using NirsLab.Protocols.Cues;
using NirsLab.Protocols.Design;

namespace NirsLab.Protocols.Files;

/// <summary>A field of a protocol that names an image or a sound.</summary>
internal sealed record MediaUse(string Field, MediaRef Media, MediaKind Kind)
{
    public static IEnumerable<MediaUse> In(Protocol protocol)
    {
        foreach (var (index, condition) in protocol.Conditions.Index())
        {
            if (condition.Cue is DisplayCue { Image: { } image })
            {
                yield return new($"Condition {index + 1}, Image", image, MediaKind.Image);
            }

            if (condition.Cue is DisplayCue { Sound: { } sound })
            {
                yield return new($"Condition {index + 1}, Sound", sound, MediaKind.Sound);
            }
        }

        foreach (var (blockIndex, block) in protocol.Blocks.Index())
        {
            foreach (var (index, step) in block.Steps.Index())
            {
                if (step is InstructionStep { Image: { } image })
                {
                    yield return new($"Block {blockIndex + 1}, step {index + 1}, Image", image, MediaKind.Image);
                }
            }
        }
    }
}
