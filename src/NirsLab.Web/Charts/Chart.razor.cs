using System.Text.Json;
using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;
using NirsLab.Web.Charts.Pages;
using NirsLab.Web.Components;
using NirsLab.Web.Shell;
using Plotly.Blazor;
using Plotly.Blazor.ConfigLib;
using Plotly.Blazor.Interop;
using Layout = Plotly.Blazor.Layout;

namespace NirsLab.Web.Charts;

/// <summary>
/// Draws a <see cref="Charts.Figure"/> on a page, with buttons to zoom it and to download its image and data.
/// </summary>
public sealed partial class Chart : IAsyncDisposable
{
    private static readonly Config PlotConfig = new()
    {
        Responsive = true,
        DisplayLogo = false,
        DisplayModeBar = DisplayModeBarEnum.True,
        DoubleClick = DoubleClickEnum.AutoSize,
        ToImageButtonOptions = new { filename = "chart", scale = 2 },
        ModeBarButtons = new string[][] { ["toImage", "zoom2d", "pan2d", "autoScale2d"] },
    };

    private readonly ScriptObject _cursorLine = new();
    private ElementReference _element;
    private PlotlyChart? _plot;
    private Drawing? _drawing;
    private Drawing? _drawingInBrowser;
    private bool _isLibraryLoaded;
    private bool _hasLibraryFailed;
    private bool _isPlotCreated;

    /// <summary>What to draw, or null to hide the chart.</summary>
    [Parameter, EditorRequired]
    public Figure? Figure { get; set; }

    /// <summary>
    /// The callback that receives the stretch of x that the user has zoomed to, or null for all of it.
    /// </summary>
    [Parameter]
    public EventCallback<Extent?> Zoomed { get; set; }

    /// <summary>The callback that receives the x of a point that the user has clicked.</summary>
    [Parameter]
    public EventCallback<double> Clicked { get; set; }

    /// <summary>An x at which to draw a vertical line.</summary>
    [Parameter]
    public double? Cursor { get; set; }

    [CascadingParameter(Name = LabTheme.IsDark)]
    private bool IsDark { get; set; }

    [Inject]
    private PlotlyLibrary Library { get; set; } = null!;

    [Inject]
    private IJSRuntime Js { get; set; } = null!;

    public ValueTask DisposeAsync()
    {
        Dispose();
        return _cursorLine.DisposeAsync();
    }

    protected override void OnParametersSet()
    {
        // A figure is compared by reference, since comparing its numbers would take as long as drawing them.
        var isUpToDate = ReferenceEquals(_drawing?.Figure, Figure) && _drawing?.IsDark == IsDark;
        if (Figure is not null && !isUpToDate)
        {
            var plotly = new PlotlyFigure(Figure, IsDark);
            _drawing = new Drawing(Figure, IsDark, plotly.Traces(), plotly.Layout());
        }
    }

    protected override async Task OnAfterRenderAsync(bool firstRender)
    {
        if (firstRender)
        {
            await LoadLibraryAsync();
        }

        if (_plot is not null)
        {
            // The plot creates itself with the drawing that it is first rendered with.
            _drawingInBrowser ??= _drawing;
        }

        await WhileOnPageAsync(UpdatePlotAsync);
    }

    private static double? NumberOf(RelayoutEventData change, string key)
    {
        if (!change.RawData.TryGetValue(key, out var value))
        {
            return null;
        }

        return value is JsonElement { ValueKind: JsonValueKind.Number } number ? number.GetDouble() : null;
    }

    private async Task LoadLibraryAsync()
    {
        try
        {
            await Library.LoadAsync();
            _isLibraryLoaded = true;
        }
        catch (Exception error) when (error is JSException || ScriptObject.IsTabGone(error))
        {
            _hasLibraryFailed = true;
        }

        if (_drawing is not null)
        {
            _drawingInBrowser = _drawing;
        }

        StateHasChanged();
    }

    private void OnPlotCreated()
    {
        if (_isPlotCreated || Closing.IsCancellationRequested)
        {
            return;
        }

        _isPlotCreated = true;
        _cursorLine.Create(Js, "./js/charts/cursor-line.js", _element, this);
        RunInBackground(() => WhileOnPageAsync(ListenAsync));
    }

    private async Task ListenAsync()
    {
        if (Zoomed.HasDelegate)
        {
            await _plot!.SubscribeRelayoutEvent(Closing);
        }

        if (Clicked.HasDelegate)
        {
            await _plot!.SubscribeClickEvent(Closing);
        }

        // The figure may have changed while the plot was being created.
        await UpdatePlotAsync();
    }

    private async Task UpdatePlotAsync()
    {
        if (!_isPlotCreated)
        {
            return;
        }

        if (!ReferenceEquals(_drawingInBrowser, _drawing))
        {
            _drawingInBrowser = _drawing;
            await _plot!.React(Closing);
        }

        if (Clicked.HasDelegate || Cursor is not null)
        {
            await _cursorLine.CallAsync("moveTo", Cursor);
        }
    }

    private async Task WhileOnPageAsync(Func<Task> callBrowser)
    {
        try
        {
            await callBrowser();
        }
        catch (Exception error) when (Closing.IsCancellationRequested || ScriptObject.IsTabGone(error))
        {
            // The user has left the chart.
        }
    }

    private void OnRelayout(RelayoutEventData change)
    {
        if (!change.RawData.Keys.Any(key => key.StartsWith("xaxis.", StringComparison.Ordinal)))
        {
            return;
        }

        var from = NumberOf(change, "xaxis.range[0]");
        var to = NumberOf(change, "xaxis.range[1]");
        var range = from < to ? new Extent(from.Value, to.Value) : null;
        RunInBackground(() => Zoomed.InvokeAsync(range));
    }

    private void OnClick(IEnumerable<EventDataPoint> points)
    {
        if (points.FirstOrDefault()?.X is JsonElement { ValueKind: JsonValueKind.Number } x)
        {
            RunInBackground(() => Clicked.InvokeAsync(x.GetDouble()));
        }
    }

    private Task DownloadDataAsync() =>
        Js.SaveFileAsync("chart.csv", new MemoryStream(FigureTable.ToCsv(_drawing!.Figure)));

    private sealed record Drawing(Figure Figure, bool IsDark, List<ITrace> Traces, Layout Layout);
}
