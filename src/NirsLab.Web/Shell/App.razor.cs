using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Routing;
using Microsoft.AspNetCore.Components.Web;

namespace NirsLab.Web.Shell;

/// <summary>The HTML document around every page.</summary>
public sealed partial class App
{
    // Pages are not prerendered, so that every button on show works.
    private static readonly InteractiveServerRenderMode Interactive = new(prerender: false);

    [CascadingParameter]
    private HttpContext Http { get; set; } = null!;

    private IComponentRenderMode? RenderMode => Http.AcceptsInteractiveRouting() ? Interactive : null;
}
