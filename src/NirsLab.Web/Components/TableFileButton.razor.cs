using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Forms;

namespace NirsLab.Web.Components;

/// <summary>
/// A button that reads a small table from the user's computer, has it imported, and says how that went.
/// </summary>
public sealed partial class TableFileButton
{
    private const int MaxMegabytes = 20;
    private const int BytesPerMegabyte = 1024 * 1024;
    private const int MaxBytes = MaxMegabytes * BytesPerMegabyte;

    // Each attempt gets a fresh input, or choosing the same file again would raise no event.
    private int _attempt;
    private string _title = "";
    private IReadOnlyList<string>? _outcome;

    [Parameter, EditorRequired]
    public string Text { get; set; } = "";

    /// <summary>
    /// Imports the file's bytes and returns what to tell the user, or throws an exception that says why it cannot.
    /// </summary>
    [Parameter, EditorRequired]
    public Func<Caller, byte[], Task<IReadOnlyList<string>>> Import { get; set; } = null!;

    [Parameter]
    public EventCallback Imported { get; set; }

    private static void CheckSize(IBrowserFile file)
    {
        if (file.Size == 0)
        {
            throw new InputException("It is empty.");
        }

        if (file.Size > MaxBytes)
        {
            throw new InputException($"It is larger than {MaxMegabytes} MB.");
        }
    }

    private async Task ReadAsync(InputFileChangeEventArgs chosen)
    {
        var file = chosen.File;
        try
        {
            CheckSize(file);
            var content = await file.ReadAllAsync(Closing);
            _outcome = await Import(await CallerAsync(), content);
            _title = $"Imported {file.Name}";
        }
        catch (Exception error)
        {
            _outcome = [Explain(error), "Nothing was stored."];
            _title = $"Cannot import {file.Name}";
            return;
        }
        finally
        {
            _attempt++;
        }

        await Imported.InvokeAsync();
    }

    private void Close() => _outcome = null;
}
