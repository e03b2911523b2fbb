using Microsoft.AspNetCore.HttpOverrides;

namespace NirsLab.Web.Hosting;

/// <summary>Sets which proxies the server trusts, and the security headers that it sends to browsers.</summary>
internal static class WebSecurity
{
    // MudBlazor and Plotly write inline styles. A protocol's media reach the player as blobs.
    private const string ContentPolicy =
        "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; media-src 'self' blob:; "
        + "object-src 'none'; base-uri 'self'; form-action 'self'; frame-ancestors 'none'";

    public static void UseWebSecurity(this WebApplication app, ServerOptions options)
    {
        // With no known proxy at all, the middleware would trust the forwarded headers of every client.
        if (options.Proxies.Count > 0)
        {
            app.UseForwardedHeaders(TrustOnly(options.Proxies));
        }

        app.Use(AddSecurityHeaders);
    }

    private static ForwardedHeadersOptions TrustOnly(IEnumerable<System.Net.IPNetwork> proxies)
    {
        var forwarding = new ForwardedHeadersOptions
        {
            ForwardedHeaders =
                ForwardedHeaders.XForwardedFor | ForwardedHeaders.XForwardedProto | ForwardedHeaders.XForwardedHost,
        };
        forwarding.KnownProxies.Clear();
        forwarding.KnownIPNetworks.Clear();
        foreach (var proxy in proxies)
        {
            forwarding.KnownIPNetworks.Add(proxy);
        }

        return forwarding;
    }

    private static Task AddSecurityHeaders(HttpContext http, RequestDelegate next)
    {
        var headers = http.Response.Headers;
        headers.ContentSecurityPolicy = ContentPolicy;
        headers.XContentTypeOptions = "nosniff";

        // Password links carry their secret in the address, which must not reach other sites.
        headers["Referrer-Policy"] = "same-origin";
        return next(http);
    }
}
