using Microsoft.AspNetCore.Components.Forms;
using Microsoft.JSInterop;

namespace NirsLab.Web.Features.Protocols;

internal static class BrowserFiles
{
    private const int ChunkBytes = 1 << 20;

    /// <summary>For a file whose size has been checked.</summary>
    public static async Task<byte[]> ReadAllAsync(
        this IBrowserFile file,
        CancellationToken cancellation,
        Action<int>? percentRead = null
    )
    {
        var content = new byte[file.Size];
        try
        {
            await using var source = file.OpenReadStream(file.Size, cancellation);
            for (var start = 0; start < content.Length; start += ChunkBytes)
            {
                var end = Math.Min(start + ChunkBytes, content.Length);
                await source.ReadExactlyAsync(content.AsMemory(start..end), cancellation);
                percentRead?.Invoke((int)(100L * end / content.Length));
            }

            return content;
        }
        catch (Exception error)
            when (error
                    is OperationCanceledException
                        or TimeoutException
                        or IOException
                        or JSException
                        or JSDisconnectedException
                        or InvalidOperationException
            )
        {
            throw new InputException(
                cancellation.IsCancellationRequested ? "The upload was cancelled." : "The upload broke off. Try again.",
                error
            );
        }
    }
}
