using NirsLab.Protocols.Timelines;

namespace NirsLab.Protocols.Design;

/// <summary>Shows a break that lasts until the subject goes on. One that would end the protocol is left out.</summary>
public sealed record BreakStep(string Text) : Step
{
    internal override void Validate(FieldValidator fields, Protocol protocol) =>
        fields.Text("Text", Text, ProtocolRules.MaxTextLength, required: true);

    internal override void AddTo(TimelineBuilder timeline) =>
        timeline.Add(new Period(PeriodKind.Break, 0, new Cue(Text)) { IsSelfPaced = true });
}
