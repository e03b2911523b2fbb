using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;
using NirsLab.Acquisition;
using NirsLab.Acquisition.Processing;
using NirsLab.Analysis.Quality;
using NirsLab.Lab.Live;
using NirsLab.Signal;
using NirsLab.Web.Components;

namespace NirsLab.Web.Features.Live;

public sealed partial class SignalCheck : IAsyncDisposable
{
    private readonly ScriptObject _script = new();
    private ElementReference _plots;
    private string _selected = "";

    [Parameter, EditorRequired]
    public LiveSession Run { get; set; } = null!;

    [Parameter, EditorRequired]
    public IReadOnlyList<QualityStatus> Quality { get; set; } = [];

    [Parameter]
    public bool CanOverride { get; set; }

    [Inject]
    private LiveService Live { get; set; } = null!;

    [Inject]
    private IJSRuntime Js { get; set; } = null!;

    private List<SiteState> Sites => [.. Quality.SelectMany(stream => stream.Sites)];

    private List<Reseating> Advice => [.. Quality.SelectMany(stream => stream.Advice)];

    private SiteState? Chosen => Sites.Find(site => site.Site.Name == _selected);

    private string Vitals =>
        Joined(
            Quality.Max(stream => stream.Report?.HeartRateBpm) is { } pulse ? $"Pulse {pulse:0} a minute" : null,
            Quality.Max(stream => stream.Report?.Motion) is { } motion ? $"motion {motion:0.00} OD/s" : null
        );

    public async ValueTask DisposeAsync()
    {
        Dispose();
        await _script.DisposeAsync();
    }

    internal static string Tally(IReadOnlyList<SiteState> sites) =>
        sites.All(site => site.Quality is null)
            ? "Listening…"
            : Joined([
                .. sites
                    .CountBy(site => site.Quality?.Grade ?? Grade.Unknown)
                    .OrderBy(count => count.Key == Grade.Unknown)
                    .ThenBy(count => count.Key)
                    .Select(count =>
                        $"{count.Value} {(count.Key == Grade.Unknown ? "not judged" : count.Key.ToString().ToLowerInvariant())}"
                    ),
                sites.Count(site => site.IsMasked) is > 0 and var masked ? $"{masked} masked" : null,
            ]);

    protected override void OnInitialized() =>
        _selected = Advice.FirstOrDefault()?.Sites[0] ?? Sites.FirstOrDefault()?.Site.Name ?? "";

    protected override async Task OnAfterRenderAsync(bool firstRender)
    {
        if (firstRender)
        {
            _script.Create(Js, "./js/live/channel-view.js", _plots, this);
            await SelectAsync(_selected);
        }
    }

    private static string Joined(params string?[] parts) => string.Join(", ", parts.OfType<string>());

    private static string Figures(SiteQuality? quality) =>
        quality is null
            ? "Not judged yet"
            : Joined(
                quality.Grade == Grade.Unknown ? "Pulse cannot be judged from these data" : quality.Grade.ToString(),
                quality.Fault == Fault.None ? null : Reseating.NameOf(quality.Fault),
                quality.Coupling is { } coupling ? $"coupling {coupling:0.00}" : null,
                quality.PeakPower is { } power ? $"peak power {power:0.00}" : null,
                quality.Variation is { } variation ? $"variation {100 * variation:0.0}%" : null,
                quality.RmsMicrovolts is { } rms ? $"{rms:0.0} µV RMS" : null,
                quality.MainsMicrovolts is { } mains ? $"mains {mains:0.0} µV" : null
            );

    private Task SelectAsync(string site) => _script.CallAsync("show", Run.Plan.RigId, _selected = site);

    private Task<bool> OverrideAsync(bool? masked) => AttemptAsync(caller => Live.ControlAsync(caller, Run, person =>
            {
                Run.Override(person, _selected, masked);
                return Task.CompletedTask;
            }));
}
