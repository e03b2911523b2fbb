using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Forms;
using NirsLab.Lab.Protocols;
using NirsLab.Protocols.Files;
using NirsLab.Web.Components;

namespace NirsLab.Web.Features.Protocols.Designer.Fields;

/// <summary>A field that uploads an image or a sound into the protocol's study, and then shows or plays it.</summary>
public sealed partial class MediaField
{
    private bool _isUploading;
    private string? _uploadError;

    // Each attempt gets a fresh input, or choosing the same file again would raise no event.
    private int _attemptCount;

    [Parameter]
    public MediaKind Kind { get; set; }

    [Parameter]
    public MediaRef? Value { get; set; }

    [Parameter]
    public EventCallback<MediaRef?> ValueChanged { get; set; }

    [CascadingParameter]
    private EditedProtocol Editing { get; set; } = null!;

    [Inject]
    private MediaStore Store { get; set; } = null!;

    private int StudyId => Editing.Saved.StudyId;

    private string Label => Kind == MediaKind.Image ? "Image" : "Sound";

    private string RemoveLabel => $"Remove the {Label.ToLowerInvariant()}";

    private string AcceptedFiles => $"{MediaFile.FormatsOf(Kind)}, up to {MediaFile.SizeLimitMegabytes} MB";

    private async Task UploadAsync(InputFileChangeEventArgs chosen)
    {
        _isUploading = true;
        _uploadError = null;
        try
        {
            MediaFile.CheckSize(chosen.File.Name, chosen.File.Size);
            var content = await chosen.File.ReadAllAsync(Closing);
            var media = await Store.AddAsync(await CallerAsync(), StudyId, chosen.File.Name, content, Kind);

            // The user may have removed this part of the protocol during the upload.
            if (!Closing.IsCancellationRequested)
            {
                await ValueChanged.InvokeAsync(media);
            }
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            _uploadError = Explain(error);
        }
        finally
        {
            _isUploading = false;
            _attemptCount++;
        }
    }
}
