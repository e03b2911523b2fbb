using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Forms;

namespace NirsLab.Web.Features.Recordings;

public sealed partial class UploadBox
{
    private CancellationTokenSource? _upload;
    private int _studyId;
    private int _percent;
    private string? _error;

    // A fresh input each time, or choosing the same file again would raise no event.
    private int _attempt;

    [Parameter, EditorRequired]
    public IReadOnlyList<Study> Studies { get; set; } = [];

    [Parameter]
    public EventCallback Uploaded { get; set; }

    [Inject]
    private RecordingService Recordings { get; set; } = null!;

    protected override void OnInitialized() => _studyId = Studies[0].Id;

    private async Task UploadAsync(InputFileChangeEventArgs chosen)
    {
        using var upload = CancellationTokenSource.CreateLinkedTokenSource(Closing);
        (_upload, _percent, _error) = (upload, 0, null);
        try
        {
            await Recordings.AddAsync(await CallerAsync(), _studyId, chosen.File.Name, target => CopyAsync(chosen.File, target, upload.Token), upload.Token);
            await Uploaded.InvokeAsync();
        }
        catch (InputException error)
        {
            _error = error.Message;
        }
        catch (Exception error) when (error is OperationCanceledException or TimeoutException or Microsoft.JSInterop.JSException)
        {
            _error = upload.IsCancellationRequested ? "The upload was cancelled." : "The upload broke off.";
        }
        finally
        {
            _upload = null;
            _attempt++;
        }
    }

    private async Task CopyAsync(IBrowserFile file, Stream target, CancellationToken cancellation)
    {
        if (file.Size is 0 or > RecordingService.SizeLimitBytes)
        {
            throw new InputException(file.Size == 0 ? $"{file.Name} is empty." : $"{file.Name} is larger than {RecordingService.SizeLimitBytes >> 30} GB.");
        }

        await using var source = file.OpenReadStream(RecordingService.SizeLimitBytes, cancellation);
        var buffer = new byte[1 << 16];
        while (await source.ReadAsync(buffer, cancellation) is > 0 and var count)
        {
            await target.WriteAsync(buffer.AsMemory(0, count), cancellation);
            if (_percent != (_percent = (int)(100 * target.Position / file.Size)))
            {
                StateHasChanged();
            }
        }
    }
}
