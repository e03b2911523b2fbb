using Microsoft.AspNetCore.Components.Forms;
using Microsoft.JSInterop;

namespace NirsLab.Web.Components;

/// <summary>Moves files between the user's computer and a page.</summary>
internal static class BrowserFiles
{
    private const int ChunkBytes = 1 << 20;

    /// <summary>Reads a whole file into memory. Check its size first.</summary>
    public static async Task<byte[]> ReadAllAsync(
        this IBrowserFile file,
        CancellationToken cancellation,
        Action<int>? percentRead = null
    )
    {
        var content = new byte[file.Size];
        try
        {
            await using var stream = file.OpenReadStream(file.Size, cancellation);
            for (var start = 0; start < content.Length; start += ChunkBytes)
            {
                var end = Math.Min(start + ChunkBytes, content.Length);
                await stream.ReadExactlyAsync(content.AsMemory(start..end), cancellation);
                var percent = (int)(100L * end / content.Length);
                percentRead?.Invoke(percent);
            }

            return content;
        }
        catch (Exception error) when (IsBrokenUpload(error))
        {
            var message = cancellation.IsCancellationRequested
                ? "The upload was cancelled."
                : "The upload broke off. Try again.";
            throw new InputException(message, error);
        }
    }

    /// <summary>Has the browser save what a stream holds.</summary>
    public static async Task SaveFileAsync(this IJSRuntime js, string fileName, Stream content) =>
        await js.InvokeVoidAsync("nirslabSave", fileName, new DotNetStreamReference(content));

    /// <summary>Has the browser download an address, without leaving the page.</summary>
    public static async Task DownloadAsync(this IJSRuntime js, string url) =>
        await js.InvokeVoidAsync("nirslabDownload", url);

    private static bool IsBrokenUpload(Exception error) =>
        ScriptObject.IsTabGone(error)
        || error is TimeoutException or IOException or JSException or InvalidOperationException;
}
