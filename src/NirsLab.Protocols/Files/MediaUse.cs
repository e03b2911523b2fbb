using NirsLab.Protocols.Design;

namespace NirsLab.Protocols.Files;

/// <summary>Names a field of a protocol that holds an image or a sound.</summary>
public sealed record MediaUse(string Field, MediaRef Media, MediaKind Kind)
{
    public static IEnumerable<MediaUse> In(Protocol protocol)
    {
        foreach (var (index, condition) in protocol.Conditions.Index())
        {
            foreach (var use in condition.Cue?.MediaUses() ?? [])
            {
                yield return use with
                {
                    Field = $"Condition {index + 1}, {use.Field}",
                };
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
