using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;
using Plotly.Blazor;

namespace NirsLab.Web.Charts.Pages;

/// <summary>
/// Makes Plotly.Blazor load its script once for a browser tab, before any chart is drawn. Otherwise it queues the
/// charts that appear while the script loads, and fails if the user has left one of them by then.
/// </summary>
internal sealed class PlotlyLibrary(IJSRuntime js)
{
    private Task? _loading;

    public Task LoadAsync() => _loading ??= LoadOnceAsync();

    private async Task LoadOnceAsync()
    {
        // Every call loads the script first. Purging a chart that does not exist has no other effect.
        var absentChart = new PlotlyChart();
        ParameterView
            .FromDictionary(new Dictionary<string, object?> { [nameof(PlotlyChart.Id)] = "absent-chart" })
            .SetParameterProperties(absentChart);
        await using var interop = new PlotlyJsInterop(js, absentChart, useBasicVersion: false);
        await interop.Purge(CancellationToken.None);
    }
}
