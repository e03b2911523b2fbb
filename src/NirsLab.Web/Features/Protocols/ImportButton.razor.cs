using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Forms;
using NirsLab.Lab.Protocols;
using NirsLab.Protocols.Files;
using NirsLab.Web.Components;
using NirsLab.Web.Components.Forms;

namespace NirsLab.Web.Features.Protocols;

/// <summary>Opens a dialog in which the user uploads an exported protocol into one of their studies.</summary>
public sealed partial class ImportButton
{
    private SaveForm _form = null!;
    private CancellationTokenSource? _upload;
    private bool _isOpen;
    private int _studyId;
    private int _percentRead;

    // Each attempt gets a fresh input, or choosing the same file again would raise no event.
    private int _attemptCount;

    [Parameter, EditorRequired]
    public IReadOnlyList<Study> Studies { get; set; } = [];

    [Parameter]
    public EventCallback<SavedProtocol> Imported { get; set; }

    [Inject]
    private ProtocolExchange Exchange { get; set; } = null!;

    private bool IsUploading => _upload is not null;

    private IEnumerable<(int, string)> StudyOptions => Studies.Select(study => (study.Id, study.Name));

    protected override void OnInitialized() => _studyId = Studies[0].Id;

    private void SetOpen(bool isOpen)
    {
        _isOpen = isOpen;
        if (!isOpen)
        {
            _upload?.Cancel();
        }
    }

    private async Task ImportChosenAsync(InputFileChangeEventArgs chosen)
    {
        using var upload = CancellationTokenSource.CreateLinkedTokenSource(Closing);
        _upload = upload;
        _percentRead = 0;
        await _form.SaveAsync(caller => ImportAsync(caller, chosen.File, upload.Token));
        _upload = null;
        _attemptCount++;
    }

    private async Task ImportAsync(Caller caller, IBrowserFile file, CancellationToken cancellation)
    {
        ProtocolFile.CheckSize(file.Name, file.Size);
        var content = await file.ReadAllAsync(cancellation, ShowProgress);
        var saved = await Exchange.ImportAsync(caller, _studyId, file.Name, content);
        _isOpen = false;
        await Imported.InvokeAsync(saved);
    }

    private void ShowProgress(int percentRead)
    {
        _percentRead = percentRead;
        StateHasChanged();
    }
}
