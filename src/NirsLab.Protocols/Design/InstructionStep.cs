using NirsLab.Protocols.Files;
using NirsLab.Protocols.Timelines;

namespace NirsLab.Protocols.Design;

/// <summary>Shows a page of text or an image.</summary>
/// <param name="Seconds">Null to stay until the subject goes on.</param>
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

    internal override void AddTo(TimelineBuilder timeline) =>
        timeline.Add(
            new Period(PeriodKind.Instruction, Seconds ?? 0, new Cue(Text) { Image = Image?.Hash })
            {
                IsSelfPaced = Seconds is null,
            }
        );
}
