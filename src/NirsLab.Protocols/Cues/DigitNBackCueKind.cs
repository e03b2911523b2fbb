namespace NirsLab.Protocols.Cues;

/// <summary>Describes the n-back task with digits.</summary>
internal sealed class DigitNBackCueKind : CueKind<DigitNBackCue>
{
    public override string Name => "digitNBack";

    public override string Title => "Digit n-back";

    public override string Description =>
        "One trial is one series of digits. A target equals the digit N before; in 0-back, the digit that the "
        + "instruction names. The subject presses ← for a target and → for any other.";

    public override CueDesign Starter { get; } = new DigitNBackCue(N: 2);

    public override double InstructionSeconds => 2;

    public override IReadOnlyList<DescribedField> Fields =>
        [
            Field("N", cue => cue.N, (cue, n) => cue with { N = n }),
            Field("Digits", cue => cue.Digits, (cue, count) => cue with { Digits = count }),
            Field("Digit shown (s)", cue => cue.ShowSeconds, (cue, seconds) => cue with { ShowSeconds = seconds }),
            Field("Gap (s)", cue => cue.GapSeconds, (cue, seconds) => cue with { GapSeconds = seconds }),
            PercentField("Targets (%)", cue => cue.TargetRate, (cue, rate) => cue with { TargetRate = rate }),
        ];
}
