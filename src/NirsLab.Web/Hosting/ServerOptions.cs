using System.Net;

namespace NirsLab.Web.Hosting;

internal sealed record ServerOptions(LabFolder Folder, string[] Urls, bool IsDemo)
{
    public const string DefaultUrl = "http://localhost:5080";

    /// <summary>Those whose word is taken for a client's address, and for HTTPS.</summary>
    public IReadOnlyList<IPNetwork> Proxies { get; private init; } = [];

    public static ServerOptions From(LabFolder folder, string? urls, bool isDemo, string? proxies = null)
    {
        if (isDemo && proxies is not null)
        {
            throw new InputException("The demo signs people in without a password, so it cannot stand behind a proxy.");
        }

        var addresses = (urls ?? "").Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        foreach (var address in addresses)
        {
            var host = HostOf(address);
            if (isDemo && !IsLoopback(host))
            {
                throw new InputException(
                    $"The demo signs people in without a password, so it listens on this computer only, not on {address}."
                );
            }
        }

        return new ServerOptions(folder, addresses.Length > 0 ? addresses : [DefaultUrl], isDemo)
        {
            Proxies = [.. proxies?.Split(',', StringSplitOptions.TrimEntries).Select(NetworkOf) ?? []],
        };
    }

    public static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    // The parser would also take "10.1" or "8080" for an address.
    private static IPNetwork NetworkOf(string text) =>
        (text.Contains(':') || text.Count(letter => letter == '.') == 3) switch
        {
            true when IPNetwork.TryParse(text, out var network) => network,
            true when IPAddress.TryParse(text, out var address) => new IPNetwork(
                address,
                8 * address.GetAddressBytes().Length
            ),
            _ => throw new InputException(
                $"'{text}' is not a proxy's address. Write it like 127.0.0.1, or 172.30.0.0/24 for a network."
            ),
        };

    // The web server would take a mistyped address for a host name, and then listen on every network.
    private static string HostOf(string url)
    {
        if (
            !Uri.TryCreate(
                url.Replace("//*", "//0.0.0.0", StringComparison.Ordinal)
                    .Replace("//+", "//0.0.0.0", StringComparison.Ordinal),
                UriKind.Absolute,
                out var parsed
            ) || parsed is not { Scheme: "http" or "https", PathAndQuery: "/", UserInfo: "", Fragment: "" }
        )
        {
            throw new InputException($"'{url}' is not an address to listen on. Write it like {DefaultUrl}.");
        }

        return BindingAddress.Parse(url).Host;
    }
}
