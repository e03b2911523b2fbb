namespace NirsLab.Signal.Catalog;

/// <summary>
/// A stored stage that cannot be rebuilt, as when its plugin is gone. Its session still opens, and saving keeps it as
/// it was.
/// </summary>
[Step("unusable", "Unusable stage", "")]
internal sealed record UnusableStage : Stage
{
    public string Name { get; init; } = "";

    public string Json { get; init; } = "";

    public string Reason { get; init; } = "";

    public override string Title => $"'{Name}'";

    public override bool IsCausal => true;

    public override IReadOnlyList<StreamKind> Takes => AnyKind;

    public override string Describe() => $"the step {Json}";

    protected override void CheckTogether() => throw Refusal(Reason);

    protected override StageRun Begin(StreamInfo input, StageContext context) => throw Refusal(Reason);
}
