using NirsLab.Protocols.Files;
using NirsLab.Protocols.Timelines;

namespace NirsLab.Protocols.Design;

/// <summary>Shows a page of text or an image.</summary>
/// <param name="Seconds">How long the page is shown, or null to show it until the subject goes on.</param>
public sealed record InstructionStep(string Text, double? Seconds = null, MediaRef? Image = null) : Step
{
    internal override void Validate(FieldValidator fields, Protocol protocol)
    {
        fields.Text("Text", Text, ProtocolRules.MaxTextLength, required: Image is null);
        fields.Media("Image", Image);
        if (Seconds is { } seconds)
        {
            fields.Seconds("Shown for (s)", seconds);
        }
    }

    internal override void AddTo(TimelineBuilder timeline)
    {
        var cue = new Cue(Text) { Image = Image?.Hash };
        timeline.Add(new Period(PeriodKind.Instruction, Seconds ?? 0, cue) { IsSelfPaced = Seconds is null });
    }
}
