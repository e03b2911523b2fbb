using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;
using NirsLab.Lab.Imports;
using NirsLab.Web.Components;

namespace NirsLab.Web.Features.Imports;

/// <summary>
/// Uploads the files and folders that the user drops or chooses, without passing them through the page.
/// </summary>
public sealed partial class DropZone : IAsyncDisposable
{
    private const long BytesPerGigabyte = 1L << 30;
    private const long MaxFileGigabytes = DroppedFiles.MaxFileBytes / BytesPerGigabyte;

    private readonly ScriptObject _script = new();
    private ElementReference _root;

    /// <summary>The address to which each file is sent.</summary>
    [Parameter, EditorRequired]
    public string Url { get; set; } = "";

    /// <summary>Is raised when every file of a drop has arrived.</summary>
    [Parameter]
    public EventCallback Received { get; set; }

    [Inject]
    private IJSRuntime Js { get; set; } = null!;

    [JSInvokable]
    public Task Done() => Received.InvokeAsync();

    public ValueTask DisposeAsync() => _script.DisposeAsync();

    protected override async Task OnAfterRenderAsync(bool firstRender)
    {
        if (firstRender)
        {
            _script.Create(Js, "./js/import/drop-zone.js", _root, this);
            await _script.CallAsync("sendTo", Url, DroppedFiles.MaxFileBytes);
        }
    }
}
