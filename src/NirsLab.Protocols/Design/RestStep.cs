using NirsLab.Protocols.Timelines;

namespace NirsLab.Protocols.Design;

/// <summary>Shows the fixation symbol for a time.</summary>
public sealed record RestStep(double Seconds) : Step
{
    internal override void Validate(FieldValidator fields, Protocol protocol) =>
        fields.Seconds("Rest (s)", Seconds, max: ProtocolRules.MaxSeconds);

    internal override void AddTo(TimelineBuilder timeline) =>
        timeline.Add(new Period(PeriodKind.Rest, Seconds, timeline.Fixation));
}
