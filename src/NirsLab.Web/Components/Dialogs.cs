using MudBlazor;

namespace NirsLab.Web.Components;

/// <summary>The options that all of our dialogs share.</summary>
internal static class Dialogs
{
    /// <summary>
    /// A small dialog that stays open on a click beside it, so that a stray click does not throw away what was typed.
    /// </summary>
    public static DialogOptions Small { get; } =
        new()
        {
            MaxWidth = MaxWidth.Small,
            FullWidth = true,
            BackdropClick = false,
            CloseOnEscapeKey = true,
        };
}
