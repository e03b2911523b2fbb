using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;
using NirsLab.Acquisition;
using NirsLab.Acquisition.Feed;
using NirsLab.Web.Components;

namespace NirsLab.Web.Features.Live;

/// <summary>Only the settings pass through here. The script gets the samples from the hub and draws them.</summary>
public sealed partial class LiveCharts : IAsyncDisposable
{
    private const int RowsAtFirst = 8;
    private const string LessMean = "less mean",
        PhasePlane = "phase plane";
    private static readonly double[] Scales = [0.1, 0.2, 0.5, 1, 2, 5, 10];
    private static readonly (int, string)[] WindowOptions =
    [
        (10, "10 s"),
        (30, "30 s"),
        (60, "1 min"),
        (120, "2 min"),
        (300, "5 min"),
    ];

    private readonly ScriptObject _view = new();
    private ElementReference _root;
    private LiveSession? _shownRun;
    private bool _mustWatch;
    private int? _rawStream;
    private IReadOnlyList<string> _rows = [];
    private double? _scale;
    private int _windowSeconds = 60;
    private string _map = LessMean;
    private string? _phaseRow;

    [Parameter]
    public int RigId { get; set; }

    [Parameter, EditorRequired]
    public LiveSession Run { get; set; } = null!;

    /// <summary>It keeps its history and settings while out of view.</summary>
    [Parameter]
    public bool IsHidden { get; set; }

    [Parameter]
    public RenderFragment? ChildContent { get; set; }

    [Inject]
    private IJSRuntime Js { get; set; } = null!;

    private IReadOnlyList<string> Rows { get; set; } = [];

    private IEnumerable<(string, string)> MapOptions =>
        [
            (LessMean, "HbO less the mean of all pairs"),
            ("measured", "HbO as measured"),
            .. Run.Feed.Conditions.Select((name, index) => ($"{index}", $"t of HbO so far: {name}")),
            (PhasePlane, "Phase plane"),
        ];

    private IEnumerable<string> PhaseRows =>
        (Run.Feed.Hemoglobin?.Pairs() ?? []).OrderBy(Run.Feed.Montage.IsShort).Select(pair => pair.ToString());

    private string? PhaseRow => PhaseRows.Contains(_phaseRow) ? _phaseRow : PhaseRows.FirstOrDefault();

    private IEnumerable<(double?, string)> ScaleOptions =>
        Scales
            .Select(scale => ((double?)scale, $"±{scale} {Run.Feed.Hemoglobin?.Channels[0].Unit}"))
            .Prepend((null, "Auto"));

    private IEnumerable<(int?, string)> ViewOptions =>
        Run
            .Feed.Views.Select(
                (view, index) =>
                    (
                        (int?)index,
                        $"{(view.IsFiltered ? "Filtered" : "Raw")}: {(view.Stream.IsOptical ? Wording.Of(view.Stream.Kind).ToLowerInvariant() : view.Stream.Name)}"
                    )
            )
            .Prepend((null, "HbO and HbR"))
            .Skip(Run.Feed.Hemoglobin is null ? 1 : 0);

    public ValueTask DisposeAsync() => _view.DisposeAsync();

    [JSInvokable]
    public Task ToggleRow(string row)
    {
        _rows = RowPicker.Toggled(Rows, _rows, row);
        StateHasChanged();
        return ConfigureAsync();
    }

    protected override void OnParametersSet()
    {
        if (Run != _shownRun)
        {
            _shownRun = Run;
            _mustWatch = true;
            _rawStream = ViewOptions.Any(option => option.Item1 == _rawStream) ? _rawStream : ViewOptions.First().Item1;
            _map = MapOptions.Any(option => option.Item1 == _map) ? _map : LessMean;
            ChooseRows();
        }
    }

    protected override async Task OnAfterRenderAsync(bool firstRender)
    {
        if (firstRender)
        {
            _view.Create(Js, "./js/live/live-view.js", _root, this);
        }

        if (_mustWatch)
        {
            _mustWatch = false;
            await _view.CallAsync("forgetSession");
            await WatchAsync();
        }
    }

    /// <summary>Keeps the choice from the preview; else long pairs spread over the montage.</summary>
    private void ChooseRows()
    {
        var stream = _rawStream is { } index ? Run.Feed.Views[index].Stream : Run.Feed.Hemoglobin!;
        var rows = stream.Channels.Select(channel => LiveFeed.RowOf(channel).Row).Distinct().ToList();
        if (!rows.SequenceEqual(Rows))
        {
            var preferred = rows.Except(stream.Pairs().Where(Run.Feed.Montage.IsShort).Select(pair => pair.ToString()))
                .ToList();
            preferred = preferred.Count > 0 ? preferred : rows;
            _rows =
            [
                .. Enumerable
                    .Range(0, RowsAtFirst)
                    .Select(place => preferred[place * preferred.Count / RowsAtFirst])
                    .Distinct(),
            ];
            Rows = rows;
        }
    }

    private async Task WatchAsync()
    {
        ChooseRows();
        await ConfigureAsync();
        await _view.CallAsync("watch", RigId, _rawStream);
    }

    private Task ChoosePhaseRowAsync(string row)
    {
        _phaseRow = row;
        return ConfigureAsync();
    }

    private Task ConfigureAsync() =>
        _view.CallAsync(
            "configure",
            new
            {
                Rows = _rows,
                Scale = _scale,
                WindowSeconds = _windowSeconds,
                MapLessMean = _map == LessMean,
                PhaseRow = _map == PhasePlane ? PhaseRow ?? "" : null,
                Condition = int.TryParse(_map, out var condition) ? condition : (int?)null,
            }
        );
}
