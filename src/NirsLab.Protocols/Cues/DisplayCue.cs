using NirsLab.Protocols.Design;
using NirsLab.Protocols.Files;
using NirsLab.Protocols.Timelines;

namespace NirsLab.Protocols.Cues;

/// <summary>Presents any of a text, a symbol, an image, and a sound or a tone.</summary>
public sealed record DisplayCue(string? Text = null, CueSymbol? Symbol = null) : CueDesign
{
    public MediaRef? Image { get; init; }

    public MediaRef? Sound { get; init; }

    public Tone? Tone { get; init; }

    /// <summary>This key answers the cue correctly. It is null when the cue takes no answer.</summary>
    public Side? CorrectKey { get; init; }

    private bool IsVisible => !string.IsNullOrWhiteSpace(Text) || Symbol is not null || Image is not null;

    internal override void Validate(FieldValidator fields)
    {
        fields.Require(
            "Cue",
            IsVisible || Sound is not null || Tone is not null,
            "give it a text, symbol, image, sound or tone."
        );
        fields.Text("Text", Text, ProtocolRules.MaxTextLength, required: false);
        fields.Require("Symbol", Symbol is null || Enum.IsDefined(Symbol.Value), "it is not one of the known symbols.");
        fields.Media("Image", Image);
        fields.Media("Sound", Sound);
        if (Tone is not null)
        {
            fields.Range("Tone (Hz)", Tone.Hertz, min: 20, max: 16_000);
            fields.Seconds("Tone (s)", Tone.Seconds);
        }
    }

    internal override IEnumerable<MediaUse> MediaUses()
    {
        if (Image is not null)
        {
            yield return new MediaUse("Image", Image, MediaKind.Image);
        }

        if (Sound is not null)
        {
            yield return new MediaUse("Sound", Sound, MediaKind.Sound);
        }
    }

    internal override DrawnTask Draw(SeededRandom random, double taskSeconds, Cue fixation)
    {
        var picture = IsVisible ? new Cue(Text, Symbol) { Image = Image?.Hash } : fixation;
        var cue = picture with { Sound = Sound?.Hash, Tone = Tone };
        if (CorrectKey is not { } key)
        {
            return new DrawnTask(taskSeconds, cue, Stimuli: []);
        }

        var stimulus = new Stimulus(OffsetSeconds: 0, taskSeconds, taskSeconds, Cue: null, Answering.Side, (int)key);
        return new DrawnTask(taskSeconds, cue, [stimulus]);
    }
}
