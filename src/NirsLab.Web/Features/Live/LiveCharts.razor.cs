using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;
using NirsLab.Acquisition;
using NirsLab.Acquisition.Feed;
using NirsLab.Web.Components;
using NirsLab.Web.Components.Forms;

namespace NirsLab.Web.Features.Live;

/// <summary>
/// Shows a live session's traces, map and detector. Only the operator's choices pass through here: a script gets the
/// samples from the hub and draws them.
/// </summary>
public sealed partial class LiveCharts : IAsyncDisposable
{
    private const int InitialRowCount = 8;

    private static readonly MapChoice DefaultMap = new(MapKind.LessMean);
    private static readonly double[] Scales = [0.1, 0.2, 0.5, 1, 2, 5, 10];
    private static readonly (int, string)[] WindowOptions =
    [
        (10, "10 s"),
        (30, "30 s"),
        (60, "1 min"),
        (120, "2 min"),
        (300, "5 min"),
    ];

    private readonly ScriptObject _script = new();
    private ElementReference _root;
    private LiveSession? _shownSession;
    private bool _isSessionNew;
    private IReadOnlyList<string> _allRows = [];
    private IReadOnlyList<string> _chosenRows = [];
    private int _windowSeconds = 60;
    private MapChoice _map = DefaultMap;
    private string? _chosenPhaseRow;

    // This is the index of the stream whose own samples are shown, or null for hemoglobin.
    private int? _rawStream;

    // This is null while the scale follows the data.
    private double? _scale;

    private enum MapKind
    {
        LessMean,
        AsMeasured,
        TValues,
        PhasePlane,
    }

    [Parameter]
    public int RigId { get; set; }

    [Parameter, EditorRequired]
    public LiveSession Session { get; set; } = null!;

    /// <summary>Whether the charts are out of view. They keep their history and settings meanwhile.</summary>
    [Parameter]
    public bool IsHidden { get; set; }

    /// <summary>What stands under the map.</summary>
    [Parameter]
    public RenderFragment? ChildContent { get; set; }

    [Inject]
    private IJSRuntime Js { get; set; } = null!;

    private LiveFeed Feed => Session.Feed;

    private bool ShowsPhasePlane => _map.Kind == MapKind.PhasePlane;

    private string? PhaseRow
    {
        get
        {
            var pairs = PairsLongFirst();
            return pairs.Find(pair => pair == _chosenPhaseRow) ?? pairs.FirstOrDefault();
        }
    }

    public ValueTask DisposeAsync() => _script.DisposeAsync();

    /// <summary>Shows or hides the traces of a pair that the user has clicked on the map.</summary>
    [JSInvokable]
    public Task ToggleRow(string row)
    {
        _chosenRows = RowPicker.Toggled(_allRows, _chosenRows, row);
        StateHasChanged();
        return ConfigureAsync();
    }

    protected override void OnParametersSet()
    {
        if (Session == _shownSession)
        {
            return;
        }

        _shownSession = Session;
        _isSessionNew = true;

        // The choices that were made during the preview are kept, as far as the new session offers them.
        var views = ViewOptions();
        if (!views.Offers(_rawStream))
        {
            _rawStream = views[0].Value;
        }

        if (!MapOptions().Offers(_map))
        {
            _map = DefaultMap;
        }

        UpdateRows();
    }

    protected override async Task OnAfterRenderAsync(bool firstRender)
    {
        if (firstRender)
        {
            _script.Create(Js, "./js/live/live-view.js", _root, this);
        }

        if (_isSessionNew)
        {
            _isSessionNew = false;
            await _script.CallAsync("forgetSession");
            await WatchAsync();
        }
    }

    private List<(int? Value, string Text)> ViewOptions()
    {
        var options = new List<(int?, string)>();
        if (Feed.Hemoglobin is not null)
        {
            options.Add((null, "HbO and HbR"));
        }

        foreach (var (index, view) in Feed.Views.Index())
        {
            var treatment = view.IsFiltered ? "Filtered" : "Raw";
            var name = view.Stream.IsOptical ? Wording.Of(view.Stream.Kind).ToLowerInvariant() : view.Stream.Name;
            options.Add((index, $"{treatment}: {name}"));
        }

        return options;
    }

    private List<(MapChoice Value, string Text)> MapOptions()
    {
        var options = new List<(MapChoice, string)>
        {
            (DefaultMap, "HbO less the mean of all pairs"),
            (new MapChoice(MapKind.AsMeasured), "HbO as measured"),
        };
        foreach (var (index, condition) in Feed.Conditions.Index())
        {
            options.Add((new MapChoice(MapKind.TValues, index), $"t of HbO so far: {condition}"));
        }

        options.Add((new MapChoice(MapKind.PhasePlane), "Phase plane"));
        return options;
    }

    private IEnumerable<(double?, string)> ScaleOptions()
    {
        var unit = Feed.Hemoglobin?.Channels[0].Unit;
        return Scales.Select(scale => (scale, $"±{scale} {unit}")).OrNone("Auto");
    }

    private List<string> PairsLongFirst()
    {
        var pairs = Feed.Hemoglobin?.Pairs() ?? [];
        return [.. pairs.OrderBy(Feed.Montage.IsShort).Select(pair => pair.ToString())];
    }

    /// <summary>
    /// Lists the shown stream's rows. If they have changed, it chooses a few long pairs from all over the montage.
    /// </summary>
    private void UpdateRows()
    {
        var stream = _rawStream is { } index ? Feed.Views[index].Stream : Feed.Hemoglobin!;
        var rows = stream.Channels.Select(channel => LiveFeed.RowOf(channel).Row).Distinct().ToList();
        if (rows.SequenceEqual(_allRows))
        {
            return;
        }

        var shortRows = stream.Pairs().Where(Feed.Montage.IsShort).Select(pair => pair.ToString());
        var longRows = rows.Except(shortRows).ToList();
        var candidates = longRows.Count > 0 ? longRows : rows;
        var evenlySpread = Enumerable
            .Range(0, InitialRowCount)
            .Select(place => candidates[place * candidates.Count / InitialRowCount]);
        _allRows = rows;
        _chosenRows = [.. evenlySpread.Distinct()];
    }

    private async Task WatchAsync()
    {
        UpdateRows();
        await ConfigureAsync();
        await _script.CallAsync("watch", RigId, _rawStream);
    }

    private Task ChoosePhaseRowAsync(string row)
    {
        _chosenPhaseRow = row;
        return ConfigureAsync();
    }

    private Task ConfigureAsync()
    {
        // To the script, null means that the phase plane is not chosen. An empty name means that it is chosen but there
        // is no pair, which the script then says.
        var phaseRow = PhaseRow ?? "";
        var settings = new
        {
            Rows = _chosenRows,
            Scale = _scale,
            WindowSeconds = _windowSeconds,
            MapLessMean = _map.Kind == MapKind.LessMean,
            PhaseRow = ShowsPhasePlane ? phaseRow : null,
            _map.Condition,
        };
        return _script.CallAsync("configure", settings);
    }

    /// <summary>Says what the map panel shows.</summary>
    /// <param name="Condition">
    /// The index of the condition whose t-values are shown, or null for the other kinds of map.
    /// </param>
    private sealed record MapChoice(MapKind Kind, int? Condition = null);
}
