using Microsoft.AspNetCore.HttpOverrides;

namespace NirsLab.Web.Hosting;

/// <summary>What the server believes of a proxy, and what it tells browsers to refuse.</summary>
internal static class WebSecurity
{
    // MudBlazor and Plotly write inline styles. A protocol's media reach the player as blobs.
    private const string ContentPolicy =
        "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; media-src 'self' blob:; "
        + "object-src 'none'; base-uri 'self'; form-action 'self'; frame-ancestors 'none'";

    public static void UseWebSecurity(this WebApplication app, ServerOptions options)
    {
        // With both lists empty, the middleware would believe everyone.
        if (options.Proxies.Count > 0)
        {
            var forwarding = new ForwardedHeadersOptions
            {
                ForwardedHeaders =
                    ForwardedHeaders.XForwardedFor | ForwardedHeaders.XForwardedProto | ForwardedHeaders.XForwardedHost,
            };
            forwarding.KnownProxies.Clear();
            forwarding.KnownIPNetworks.Clear();
            options.Proxies.ToList().ForEach(forwarding.KnownIPNetworks.Add);
            app.UseForwardedHeaders(forwarding);
        }

        app.Use(
            (http, next) =>
            {
                var headers = http.Response.Headers;
                headers.ContentSecurityPolicy = ContentPolicy;
                headers.XContentTypeOptions = "nosniff";

                // Password links carry their secret in the address.
                headers["Referrer-Policy"] = "same-origin";
                return next(http);
            }
        );
    }
}
