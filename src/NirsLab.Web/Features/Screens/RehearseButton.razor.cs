using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;
using MudBlazor;
using NirsLab.Acquisition;
using NirsLab.Acquisition.Cues;
using NirsLab.Protocols.Design;
using NirsLab.Web.Components;

namespace NirsLab.Web.Features.Screens;

/// <summary>Plays a protocol in the user's own browser as the subject would see it, and stores nothing.</summary>
public sealed partial class RehearseButton : IAsyncDisposable
{
    private ScriptObject? _script;
    private ElementReference _host;

    [Parameter, EditorRequired]
    public Protocol Protocol { get; set; } = null!;

    /// <summary>The study that holds the protocol's images and sounds.</summary>
    [Parameter]
    public int StudyId { get; set; }

    [Parameter]
    public Variant Variant { get; set; } = Variant.Outlined;

    [Parameter]
    public Size Size { get; set; } = Size.Medium;

    [Inject]
    private IJSRuntime Js { get; set; } = null!;

    private bool IsValid => Protocol.Problems().Count == 0;

    public ValueTask DisposeAsync() => _script?.DisposeAsync() ?? ValueTask.CompletedTask;

    private Task RehearseAsync()
    {
        // A list has a button in every row, so the script is loaded only when one is pressed.
        if (_script is null)
        {
            _script = new ScriptObject();
            _script.Create(Js, "./js/cues/rehearsal.js", _host, this);
        }

        var programme = Programme.Rehearsing(Protocol, LiveSessionPlan.NewSeed());
        return _script.CallAsync("start", StoredJson.Write(programme), StudyId);
    }
}
