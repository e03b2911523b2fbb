using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Forms;
using NirsLab.Lab.Protocols;
using NirsLab.Protocols.Files;
using NirsLab.Web.Components;

namespace NirsLab.Web.Features.Protocols.Designer.Fields;

public sealed partial class MediaField
{
    private bool _isUploading;
    private string? _error;

    // A fresh input each time, or choosing the same file again would raise no event.
    private int _attempt;

    [Parameter]
    public MediaKind Kind { get; set; }

    [Parameter]
    public MediaRef? Value { get; set; }

    [Parameter, EditorRequired]
    public Func<MediaRef?, Task> Set { get; set; } = null!;

    [CascadingParameter]
    private OldFieldScope Scope { get; set; } = null!;

    [Inject]
    private MediaStore Store { get; set; } = null!;

    private string Label => Kind == MediaKind.Image ? "Image" : "Sound";

    private async Task UploadAsync(InputFileChangeEventArgs chosen)
    {
        _isUploading = true;
        _error = null;
        try
        {
            MediaFile.CheckSize(chosen.File.Name, chosen.File.Size);
            var content = await chosen.File.ReadAllAsync(Closing);
            var media = await Store.AddAsync(await CallerAsync(), Scope.StudyId, chosen.File.Name, content, Kind);
            if (!Closing.IsCancellationRequested)
            {
                await Set(media);
            }
        }
        catch (InputException error)
        {
            _error = error.Message;
        }
        finally
        {
            _isUploading = false;
            _attempt++;
        }
    }
}
