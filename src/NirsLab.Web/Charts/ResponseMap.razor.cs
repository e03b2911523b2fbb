using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;
using NirsLab.Acquisition.Feed;
using NirsLab.Signal.Layouts;
using NirsLab.Web.Components;

namespace NirsLab.Web.Charts;

/// <summary>Draws one value for each pair on the head, with the same script as the live page's map.</summary>
public sealed partial class ResponseMap : IAsyncDisposable
{
    private readonly ScriptObject _map = new();
    private ElementReference _canvas;

    [Parameter]
    public HeadLayout? Layout { get; set; }

    /// <summary>The values, by the name of their pair.</summary>
    [Parameter, EditorRequired]
    public IReadOnlyDictionary<string, double> Values { get; set; } = null!;

    /// <summary>The names of the pairs that get a bold ring.</summary>
    [Parameter]
    public IReadOnlyList<string> Chosen { get; set; } = [];

    [Parameter]
    public string Unit { get; set; } = Units.Micromolar;

    /// <summary>
    /// The value at the end of the colour scale, for maps that share one. By default it follows the map's values.
    /// </summary>
    [Parameter]
    public double? Scale { get; set; }

    [Parameter]
    public string Caption { get; set; } = "";

    /// <summary>The callback that receives the name of a pair that the user has clicked.</summary>
    [Parameter]
    public EventCallback<string> Toggled { get; set; }

    [Inject]
    private IJSRuntime Js { get; set; } = null!;

    [JSInvokable]
    public Task ToggleRow(string row) => Toggled.InvokeAsync(row);

    public ValueTask DisposeAsync() => _map.DisposeAsync();

    protected override Task OnAfterRenderAsync(bool firstRender)
    {
        if (firstRender)
        {
            _map.Create(Js, "./js/review/response-map.js", _canvas, this);
        }

        // JSON has no NaN.
        var finiteValues = Values.Where(entry => double.IsFinite(entry.Value)).ToDictionary();
        return _map.CallAsync("show", MapSetup.Of(Layout), finiteValues, Unit, Chosen, Scale);
    }

    private Task SaveImageAsync() => _map.CallAsync("saveImage");

    private Task SaveDataAsync() => _map.CallAsync("saveData");
}
