using NirsLab.Protocols.Timelines;

namespace NirsLab.Protocols.Design;

/// <summary>Asks the subject for a rating on a scale.</summary>
public sealed record RatingStep(string Question, int Levels = 5, string LowLabel = "", string HighLabel = "") : Step
{
    internal override void Validate(FieldValidator fields, Protocol protocol)
    {
        fields.Text("Question", Question, ProtocolRules.MaxTextLength, required: true);
        fields.Range("Levels", Levels, min: 2, max: 9);
        fields.Text("Lowest means", LowLabel, ProtocolRules.MaxNameLength, required: false);
        fields.Text("Highest means", HighLabel, ProtocolRules.MaxNameLength, required: false);
    }

    internal override void AddTo(TimelineBuilder timeline)
    {
        var cue = new Cue(Question) { Scale = new RatingScale(Levels, LowLabel, HighLabel) };
        timeline.Add(new Period(PeriodKind.Rating, DurationSeconds: 0, cue) { IsSelfPaced = true });
    }
}
