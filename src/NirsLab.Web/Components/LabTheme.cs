using MudBlazor;

namespace NirsLab.Web.Shell;

/// <summary>The colours and fonts of the light and the dark theme.</summary>
internal static class LabTheme
{
    /// <summary>The name of the cascading value that says which theme is on.</summary>
    public const string IsDark = nameof(IsDark);

    private static readonly string[] Fonts = ["system-ui", "Segoe UI", "Roboto", "Noto Sans", "sans-serif"];

    public static MudTheme Theme { get; } =
        new()
        {
            PaletteLight = new PaletteLight
            {
                Primary = "#0b6e69",
                Background = "#f4f6f6",
                Surface = "#ffffff",
                TextPrimary = "#1c2626",
                TextSecondary = "#556262",
                LinesDefault = "#d9e0e0",
                TableLines = "#e4e9e9",
                Error = "#b3261e",
                Warning = "#8a5a00",
                Success = "#0b6e69",
                Info = "#0b6e69",
            },
            PaletteDark = new PaletteDark
            {
                Primary = "#57cfc5",
                PrimaryContrastText = "#06201e",
                Background = "#111717",
                Surface = "#1a2222",
                TextPrimary = "#e4ebeb",
                TextSecondary = "#a0aeae",
                LinesDefault = "#313d3d",
                TableLines = "#2a3434",
                Error = "#ff9a91",
                ErrorContrastText = "#2b0603",
                Warning = "#f0bd5e",
                WarningContrastText = "#241800",
                Success = "#57cfc5",
                Info = "#57cfc5",
            },
            Typography = new Typography
            {
                Default = new DefaultTypography { FontFamily = Fonts },
                Button = new ButtonTypography
                {
                    TextTransform = "none",
                    FontWeight = "600",
                    LetterSpacing = "0",
                },
            },
            LayoutProperties = new LayoutProperties { DefaultBorderRadius = "6px" },
        };
}
