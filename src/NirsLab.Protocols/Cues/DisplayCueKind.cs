namespace NirsLab.Protocols.Cues;

/// <summary>Describes the cue that shows or plays the same thing in every trial.</summary>
internal sealed class DisplayCueKind : CueKind<DisplayCue>
{
    public override string Name => "display";

    public override string Title => "Text, symbol, image or sound";

    public override string? Description => null;

    public override CueDesign Starter { get; } = new DisplayCue("Task");

    /// <summary>The list is empty, since images, sounds and tones need an editor of their own.</summary>
    public override IReadOnlyList<DescribedField> Fields => [];
}
