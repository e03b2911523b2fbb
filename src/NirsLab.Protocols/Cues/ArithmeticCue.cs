using NirsLab.Protocols.Design;
using NirsLab.Protocols.Timelines;

namespace NirsLab.Protocols.Cues;

/// <summary>Keep subtracting a small number from a large one. Multiples of ten are never drawn, being too easy.</summary>
internal sealed record ArithmeticCue(int StartFrom = 501, int StartTo = 999, int SubtractFrom = 7, int SubtractTo = 19)
    : CueDesign
{
    private IEnumerable<int> Subtrahends =>
        Enumerable.Range(SubtractFrom, SubtractTo - SubtractFrom + 1).Where(number => number % 10 != 0);

    internal override void Validate(Fields fields)
    {
        fields.Range("Start from", StartFrom, 1, 99_999);
        fields.Range("Start to", StartTo, Math.Clamp(StartFrom, 1, 99_999), 99_999);
        fields.Range("Subtract from", SubtractFrom, 1, 999);
        fields.Range("Subtract to", SubtractTo, Math.Clamp(SubtractFrom, 1, 999), 999);
        fields.Require(
            "Subtract to",
            SubtractFrom != SubtractTo || SubtractFrom % 10 != 0,
            "multiples of ten are never drawn, so widen the range."
        );
    }

    internal override DrawnTask Draw(SeededRandom random, double taskSeconds, Cue fixation) =>
        new(
            taskSeconds,
            new Cue($"{StartFrom + random.Below(StartTo - StartFrom + 1)} − {random.OneOf([.. Subtrahends])}"),
            [],
            new Cue("Keep subtracting")
        );
}
