using NirsLab.Protocols.Cues;
using NirsLab.Protocols.Timelines;
using NirsLab.Web.Components.Forms;

namespace NirsLab.Web.Features.Protocols.Designer;

/// <summary>Edits a cue that shows or plays the same text, symbol, image, sound or tone in every trial.</summary>
public sealed partial class DisplayCueEditor
{
    private static readonly (CueSymbol?, string)[] SymbolOptions = [.. DesignerWording.Symbols.OrNone("None")];
    private static readonly (Side?, string)[] KeyOptions =
    [
        (null, "No answer"),
        (Side.Left, "← Left"),
        (Side.Right, "→ Right"),
    ];

    private Task ChangeToneAsync(Tone? tone) => ChangeAsync(Value with { Tone = tone });
}
