using NirsLab.Protocols.Design;
using NirsLab.Protocols.Files;
using NirsLab.Protocols.Timelines;

namespace NirsLab.Protocols.Cues;

internal enum Side
{
    Left,
    Right,
}

/// <summary>Any of a text, a symbol, an image, and a sound or a tone.</summary>
internal sealed record DisplayCue(string? Text = null, CueSymbol? Symbol = null) : CueDesign
{
    public MediaRef? Image { get; init; }

    public MediaRef? Sound { get; init; }

    public Tone? Tone { get; init; }

    /// <summary>The key that answers this cue correctly; null when it takes no answer.</summary>
    public Side? CorrectKey { get; init; }

    private bool IsVisible => !string.IsNullOrWhiteSpace(Text) || Symbol is not null || Image is not null;

    internal override void Validate(Fields fields)
    {
        fields.Require(
            "Cue",
            IsVisible || Sound is not null || Tone is not null,
            "give it a text, symbol, image, sound or tone."
        );
        fields.Text("Text", Text, ProtocolRules.LongestText, required: false);
        fields.Require("Symbol", Symbol is null || Enum.IsDefined(Symbol.Value), "it is not one of the known symbols.");
        fields.Media("Image", Image);
        fields.Media("Sound", Sound);
        if (Tone is not null)
        {
            fields.Range("Tone (Hz)", Tone.Hertz, 20, 16_000);
            fields.Seconds("Tone (s)", Tone.Seconds);
        }
    }

    internal override DrawnTask Draw(SeededRandom random, double taskSeconds, Cue fixation)
    {
        var cue = (IsVisible ? new Cue(Text, Symbol) { Image = Image?.Hash } : fixation) with
        {
            Sound = Sound?.Hash,
            Tone = Tone,
        };
        return new DrawnTask(
            taskSeconds,
            cue,
            CorrectKey is { } key
                ? [new Stimulus(0, taskSeconds, taskSeconds, Cue: null, Answering.Side, (int)key)]
                : []
        );
    }
}
