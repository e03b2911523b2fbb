namespace NirsLab.Protocols.Cues;

/// <summary>Describes the mental arithmetic cue.</summary>
internal sealed class ArithmeticCueKind : CueKind<ArithmeticCue>
{
    public override string Name => "arithmetic";

    public override string Title => "Mental arithmetic";

    public override string Description =>
        "Each trial draws a start and a number to keep subtracting from these two ranges, such as 743 − 13. "
        + "It never subtracts a multiple of ten.";

    public override CueDesign Starter { get; } = new ArithmeticCue();

    public override IReadOnlyList<DescribedField> Fields =>
        [
            Field("Start from", cue => cue.StartFrom, (cue, number) => cue with { StartFrom = number }),
            Field("Start to", cue => cue.StartTo, (cue, number) => cue with { StartTo = number }),
            Field("Subtract from", cue => cue.SubtractFrom, (cue, number) => cue with { SubtractFrom = number }),
            Field("Subtract to", cue => cue.SubtractTo, (cue, number) => cue with { SubtractTo = number }),
        ];
}
