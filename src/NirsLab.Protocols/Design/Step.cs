using System.Text.Json.Serialization;
using NirsLab.Protocols.Files;
using NirsLab.Protocols.Timelines;

namespace NirsLab.Protocols.Design;

[JsonPolymorphic(TypeDiscriminatorPropertyName = "type")]
[JsonDerivedType(typeof(RestStep), "rest")]
[JsonDerivedType(typeof(InstructionStep), "instruction")]
[JsonDerivedType(typeof(TrialsStep), "trials")]
[JsonDerivedType(typeof(BreakStep), "break")]
[JsonDerivedType(typeof(RatingStep), "rating")]
public abstract record Step
{
    internal abstract void Validate(Fields fields, Protocol protocol);

    internal abstract void AddTo(TimelineBuilder timeline);
}

internal sealed record RestStep(double Seconds) : Step
{
    internal override void Validate(Fields fields, Protocol protocol) =>
        fields.Seconds("Rest (s)", Seconds, most: ProtocolRules.LongestSeconds);

    internal override void AddTo(TimelineBuilder timeline) =>
        timeline.Add(new Period(PeriodKind.Rest, Seconds, timeline.Fixation));
}

/// <param name="Seconds">Null to stay until the subject goes on.</param>
internal sealed record InstructionStep(string Text, double? Seconds = null, MediaRef? Image = null) : Step
{
    internal override void Validate(Fields fields, Protocol protocol)
    {
        fields.Text("Text", Text, ProtocolRules.LongestText, required: Image is null);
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

/// <summary>Lasts until the subject goes on. One that would end the protocol is left out.</summary>
internal sealed record BreakStep(string Text) : Step
{
    internal override void Validate(Fields fields, Protocol protocol) =>
        fields.Text("Text", Text, ProtocolRules.LongestText, required: true);

    internal override void AddTo(TimelineBuilder timeline) =>
        timeline.Add(new Period(PeriodKind.Break, 0, new Cue(Text)) { IsSelfPaced = true });
}

internal sealed record RatingStep(string Question, int Levels = 5, string LowLabel = "", string HighLabel = "") : Step
{
    internal override void Validate(Fields fields, Protocol protocol)
    {
        fields.Text("Question", Question, ProtocolRules.LongestText, required: true);
        fields.Range("Levels", Levels, 2, 9);
        fields.Text("Lowest means", LowLabel, ProtocolRules.LongestName, required: false);
        fields.Text("Highest means", HighLabel, ProtocolRules.LongestName, required: false);
    }

    internal override void AddTo(TimelineBuilder timeline) =>
        timeline.Add(
            new Period(PeriodKind.Rating, 0, new Cue(Question) { Scale = new RatingScale(Levels, LowLabel, HighLabel) })
            {
                IsSelfPaced = true,
            }
        );
}
