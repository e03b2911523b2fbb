using Microsoft.Playwright;

namespace NirsLab.Tests.Browser;

/// <summary>The machine's own Chromium, kept from calling home.</summary>
internal static class LocalChromium
{
    public const string Missing = "Install Chromium, or set NIRSLAB_CHROMIUM to its path.";

    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];

    private static readonly string[] Arguments =
    [
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--no-first-run",
        "--disable-quic",
        "--disable-gpu",
    ];

    /// <summary>Returns how to launch Chromium, or null if the machine has none.</summary>
    public static BrowserTypeLaunchOptions? Find()
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        var onPath = folders.SelectMany(_ => Names, Path.Combine);
        var chosen = Environment.GetEnvironmentVariable("NIRSLAB_CHROMIUM");
        var path = onPath.Prepend(chosen).FirstOrDefault(File.Exists);
        return path is null ? null : new BrowserTypeLaunchOptions { ExecutablePath = path, Args = Arguments };
    }
}
