using MudBlazor;

namespace NirsLab.Web.Shell;

internal static class Dialogs
{
    /// <summary>A stray click beside a dialog must not throw away what was typed.</summary>
    public static DialogOptions Small { get; } =
        new()
        {
            MaxWidth = MaxWidth.Small,
            FullWidth = true,
            BackdropClick = false,
            CloseOnEscapeKey = true,
        };
}
