using Microsoft.AspNetCore.Components;

namespace NirsLab.Web.Components;

/// <summary>A drop-down list in which the user ticks the pairs or electrodes to show.</summary>
public sealed partial class RowPicker
{
    [Parameter, EditorRequired]
    public IReadOnlyList<string> Rows { get; set; } = [];

    [Parameter]
    public IReadOnlyList<string> Chosen { get; set; } = [];

    [Parameter]
    public EventCallback<IReadOnlyList<string>> ChosenChanged { get; set; }

    /// <summary>
    /// Adds a row to the chosen ones, or removes it if it is among them. The result is in the order of all rows.
    /// </summary>
    internal static IReadOnlyList<string> Toggled(IEnumerable<string> rows, IReadOnlyList<string> chosen, string row)
    {
        var toggled = chosen.ToHashSet();
        toggled.SymmetricExceptWith([row]);
        return [.. rows.Where(toggled.Contains)];
    }
}
