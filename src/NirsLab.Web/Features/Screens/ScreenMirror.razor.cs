using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;
using NirsLab.Web.Components;

namespace NirsLab.Web.Features.Screens;

/// <summary>Shows the operator a small, silent copy of what a rig's subject screen shows.</summary>
public sealed partial class ScreenMirror : IAsyncDisposable
{
    private readonly ScriptObject _script = new();
    private ElementReference _stage;

    [Parameter]
    public int RigId { get; set; }

    /// <summary>The study that holds the protocol's images.</summary>
    [Parameter]
    public int StudyId { get; set; }

    /// <summary>Why the real screen may not be showing the same, or null if it is.</summary>
    [Parameter]
    public string? Caveat { get; set; }

    [Inject]
    private IJSRuntime Js { get; set; } = null!;

    public ValueTask DisposeAsync() => _script.DisposeAsync();

    protected override async Task OnAfterRenderAsync(bool firstRender)
    {
        if (firstRender)
        {
            _script.Create(Js, "./js/live/mirror.js", _stage, this);
            await _script.CallAsync("follow", RigId, StudyId);
        }
    }
}
