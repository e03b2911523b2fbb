using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Forms;
using NirsLab.Lab.Protocols;
using NirsLab.Protocols.Files;
using NirsLab.Web.Components;

namespace NirsLab.Web.Features.Protocols;

public sealed partial class ImportButton
{
    private CancellationTokenSource? _upload;
    private bool _open;
    private int _studyId;
    private int _percent;
    private string? _error;

    // A fresh input each time, or choosing the same file again would raise no event.
    private int _attempt;

    [Parameter, EditorRequired]
    public IReadOnlyList<Study> Studies { get; set; } = [];

    [Parameter]
    public EventCallback<SavedProtocol> Imported { get; set; }

    [Inject]
    private ProtocolExchange Exchange { get; set; } = null!;

    protected override void OnInitialized() => _studyId = Studies[0].Id;

    private void Show(bool open)
    {
        _open = open;
        if (!open)
        {
            _upload?.Cancel();
        }
    }

    private async Task ImportAsync(InputFileChangeEventArgs chosen)
    {
        using var upload = CancellationTokenSource.CreateLinkedTokenSource(Closing);
        _upload = upload;
        _percent = 0;
        _error = null;
        try
        {
            ProtocolFile.CheckSize(chosen.File.Name, chosen.File.Size);
            var content = await chosen.File.ReadAllAsync(upload.Token, ShowProgress);
            var saved = await Exchange.ImportAsync(await CallerAsync(), _studyId, chosen.File.Name, content);
            _open = false;
            await Imported.InvokeAsync(saved);
        }
        catch (InputException error)
        {
            _error = error.Message;
        }
        finally
        {
            _upload = null;
            _attempt++;
        }
    }

    private void ShowProgress(int percent)
    {
        _percent = percent;
        StateHasChanged();
    }
}
