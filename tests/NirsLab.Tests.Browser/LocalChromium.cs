using Microsoft.Playwright;

namespace NirsLab.Tests.Browser;

/// <summary>The machine's own Chromium, kept from calling home.</summary>
internal static class LocalChromium
{
    public const string Missing = "Install Chromium, or set NIRSLAB_CHROMIUM to its path.";

    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];

    /// <summary>Null when there is none.</summary>
    public static BrowserTypeLaunchOptions? Find() =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .SelectMany(_ => Names, Path.Combine)
            .Prepend(Environment.GetEnvironmentVariable("NIRSLAB_CHROMIUM"))
            .FirstOrDefault(File.Exists)
            is { } path
            ? new()
            {
                ExecutablePath = path,
                Args =
                [
                    "--disable-background-networking",
                    "--disable-component-update",
                    "--disable-sync",
                    "--no-first-run",
                    "--disable-quic",
                ],
            }
            : null;
}
