namespace NirsLab.Signal.Cleaning;

/// <summary>Applies temporal derivative distribution repair (Fishburn, Ludlum, Vaidya and Medvedev 2019).</summary>
[Step(
    "tddr",
    "TDDR",
    "Removes the shifts and spikes of motion, by shrinking each change that is unusually steep for its channel.",
    Role = StageRole.Motion
)]
internal sealed record Tddr : Stage
{
    public override bool IsCausal => false;

    public override IReadOnlyList<StreamKind> Takes => [StreamKind.OpticalDensity, StreamKind.Hemoglobin];

    public override string Describe() => "temporal derivative distribution repair";

    protected override StageRun Begin(StreamInfo input, StageContext context) =>
        new TddrRun(input, context.Cancellation);
}
