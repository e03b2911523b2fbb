using System.Net;

namespace NirsLab.Web.Hosting;

/// <summary>How the server is to run: on which data, at which addresses, and whether as a demo.</summary>
internal sealed record ServerOptions(LabFolder Folder, string[] Urls, bool IsDemo)
{
    public const string DefaultUrl = "http://localhost:5080";

    private const int BitsPerByte = 8;
    private const int DotsInIpv4Address = 3;

    /// <summary>The proxies that are trusted to report a client's address, and whether it used HTTPS.</summary>
    public IReadOnlyList<IPNetwork> Proxies { get; private init; } = [];

    public TimeProvider Time { get; init; } = TimeProvider.System;

    /// <summary>Reads and checks the options as the command line spells them.</summary>
    /// <param name="urls">Addresses separated by semicolons, or null for the default.</param>
    /// <param name="proxies">Addresses or networks separated by commas, or null for none.</param>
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
                    "The demo signs people in without a password, "
                        + $"so it listens on this computer only, not on {address}."
                );
            }
        }

        var proxyNetworks = proxies?.Split(',', StringSplitOptions.TrimEntries).Select(NetworkOf) ?? [];
        return new ServerOptions(folder, addresses.Length > 0 ? addresses : [DefaultUrl], isDemo)
        {
            Proxies = [.. proxyNetworks],
        };
    }

    public static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    private static IPNetwork NetworkOf(string text)
    {
        // The parser would also take "10.1" or "8080" for an address.
        var isWrittenInFull = text.Contains(':') || text.Count(letter => letter == '.') == DotsInIpv4Address;
        if (isWrittenInFull && IPNetwork.TryParse(text, out var network))
        {
            return network;
        }

        if (isWrittenInFull && IPAddress.TryParse(text, out var address))
        {
            return new IPNetwork(address, BitsPerByte * address.GetAddressBytes().Length);
        }

        throw new InputException(
            $"'{text}' is not a proxy's address. Write it like 127.0.0.1, or 172.30.0.0/24 for a network."
        );
    }

    // The address is checked here, since the web server would take a mistyped one for a host name, and then listen on
    // every network.
    private static string HostOf(string url)
    {
        var withoutWildcard = url.Replace("//*", "//0.0.0.0", StringComparison.Ordinal)
            .Replace("//+", "//0.0.0.0", StringComparison.Ordinal);
        var isWellFormed =
            Uri.TryCreate(withoutWildcard, UriKind.Absolute, out var parsed)
            && parsed is { Scheme: "http" or "https", PathAndQuery: "/", UserInfo: "", Fragment: "" };
        if (!isWellFormed)
        {
            throw new InputException($"'{url}' is not an address to listen on. Write it like {DefaultUrl}.");
        }

        return BindingAddress.Parse(url).Host;
    }
}
