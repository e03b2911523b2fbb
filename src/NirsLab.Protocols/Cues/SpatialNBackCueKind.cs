namespace NirsLab.Protocols.Cues;

/// <summary>Describes the n-back task on a ring of tiles.</summary>
internal sealed class SpatialNBackCueKind : CueKind<SpatialNBackCue>
{
    public override string Name => "spatialNBack";

    public override string Title => "Spatial n-back";

    public override string Description =>
        "A round shows a ring of eight tiles this many times, and is one task period. The subject presses the named "
        + "colour once it has held its place N + 1 times running, and else the dark tile. 0-back has no targets.";

    public override CueDesign Starter { get; } = new SpatialNBackCue(N: 2);

    public override double InstructionSeconds => 6;

    public override IReadOnlyList<DescribedField> Fields =>
        [
            Field("N", cue => cue.N, (cue, n) => cue with { N = n }),
            Field("Trials", cue => cue.Trials, (cue, count) => cue with { Trials = count }),
            Field("Trial (s)", cue => cue.TrialSeconds, (cue, seconds) => cue with { TrialSeconds = seconds }),
            PercentField("Targets (%)", cue => cue.TargetRate, (cue, rate) => cue with { TargetRate = rate }),
        ];
}
