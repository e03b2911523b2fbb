using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;
using Plotly.Blazor;

namespace NirsLab.Web.Charts.Pages;

/// <summary>
/// Has Plotly.Blazor load its script once for a browser tab, before any chart is drawn. Left to itself, it queues the
/// charts that come while the script loads, and fails on one that the user has left meanwhile.
/// </summary>
internal sealed class PlotlyLibrary(IJSRuntime js)
{
    private Task? _loading;

    public Task LoadAsync() => _loading ??= LoadOnceAsync();

    private async Task LoadOnceAsync()
    {
        // Any call loads the script first, and this one then finds no chart to act on.
        var absentChart = new PlotlyChart();
        ParameterView
            .FromDictionary(new Dictionary<string, object?> { [nameof(PlotlyChart.Id)] = "absent-chart" })
            .SetParameterProperties(absentChart);
        await using var interop = new PlotlyJsInterop(js, absentChart, useBasicVersion: false);
        await interop.Purge(CancellationToken.None);
    }
}
