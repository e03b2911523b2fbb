using NirsLab.Protocols.Design;
using NirsLab.Protocols.Timelines;

namespace NirsLab.Protocols.Cues;

/// <summary>
/// Asks the subject to keep subtracting a small number from a large one. Multiples of ten are never drawn, being too
/// easy.
/// </summary>
public sealed record ArithmeticCue(int StartFrom = 501, int StartTo = 999, int SubtractFrom = 7, int SubtractTo = 19)
    : CueDesign
{
    private const int MaxStart = 99_999;
    private const int MaxSubtrahend = 999;

    private IEnumerable<int> Subtrahends =>
        Enumerable.Range(SubtractFrom, SubtractTo - SubtractFrom + 1).Where(number => number % 10 != 0);

    internal override void Validate(FieldValidator fields)
    {
        fields.Range("Start from", StartFrom, 1, MaxStart);
        fields.Range("Start to", StartTo, Math.Clamp(StartFrom, 1, MaxStart), MaxStart);
        fields.Range("Subtract from", SubtractFrom, 1, MaxSubtrahend);
        fields.Range("Subtract to", SubtractTo, Math.Clamp(SubtractFrom, 1, MaxSubtrahend), MaxSubtrahend);
        fields.Require(
            "Subtract to",
            SubtractFrom != SubtractTo || SubtractFrom % 10 != 0,
            "multiples of ten are never drawn, so widen the range."
        );
    }

    internal override DrawnTask Draw(SeededRandom random, double taskSeconds, Cue fixation)
    {
        var start = StartFrom + random.Below(StartTo - StartFrom + 1);
        var subtrahend = random.OneOf([.. Subtrahends]);
        var problem = new Cue($"{start} − {subtrahend}");
        return new DrawnTask(taskSeconds, problem, Stimuli: [], Instruction: new Cue("Keep subtracting"));
    }
}
