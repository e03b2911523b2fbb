using System.Net;

namespace NirsLab.Web.Hosting;

internal sealed record ServerOptions(LabFolder Folder, string[] Urls, bool IsDemo)
{
    public const string DefaultUrl = "http://localhost:5080";

    public static ServerOptions From(LabFolder folder, string? urls, bool isDemo)
    {
        var addresses = (urls ?? "").Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        foreach (var address in addresses)
        {
            var host = HostOf(address);
            if (isDemo && !IsLoopback(host))
            {
                throw new InputException($"The demo signs people in without a password, so it listens on this computer only, not on {address}.");
            }
        }

        return new ServerOptions(folder, addresses.Length > 0 ? addresses : [DefaultUrl], isDemo);
    }

    public static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase) || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    // The web server would take a mistyped address for a host name, and then listen on every network.
    private static string HostOf(string url) =>
        Uri.TryCreate(url.Replace("//*", "//0.0.0.0", StringComparison.Ordinal).Replace("//+", "//0.0.0.0", StringComparison.Ordinal), UriKind.Absolute, out var parsed)
        && parsed is { Scheme: "http" or "https", PathAndQuery: "/", UserInfo: "", Fragment: "" }
            ? BindingAddress.Parse(url).Host
            : throw new InputException($"'{url}' is not an address to listen on. Write it like {DefaultUrl}.");
}
