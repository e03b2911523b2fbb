using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;
using NirsLab.Acquisition;
using NirsLab.Acquisition.Processing;
using NirsLab.Analysis.Quality;
using NirsLab.Lab.Live;
using NirsLab.Signal;
using NirsLab.Web.Components;

namespace NirsLab.Web.Features.Live;

/// <summary>Shows how well each optode and electrode sits, what to reseat, and one site's raw signal.</summary>
public sealed partial class SignalCheck : IAsyncDisposable
{
    private static readonly (bool?, string)[] MaskOptions =
    [
        (null, "When it is bad"),
        (true, "Always"),
        (false, "Never"),
    ];

    private readonly ScriptObject _script = new();
    private ElementReference _plots;
    private List<SiteState> _sites = [];
    private List<Reseating> _advice = [];
    private string _selectedName = "";

    [Parameter, EditorRequired]
    public LiveSession Session { get; set; } = null!;

    /// <summary>The quality of each of the session's streams.</summary>
    [Parameter, EditorRequired]
    public IReadOnlyList<QualityStatus> Quality { get; set; } = [];

    /// <summary>Whether the user may mask or unmask a site by hand, whatever its grade.</summary>
    [Parameter]
    public bool CanOverride { get; set; }

    [Inject]
    private LiveService Live { get; set; } = null!;

    [Inject]
    private IJSRuntime Js { get; set; } = null!;

    private SiteState? Selected => _sites.Find(state => state.Site.Name == _selectedName);

    private bool IsAnySiteUnjudged => _sites.Exists(state => state.Quality is null);

    private IEnumerable<(string, string)> SiteOptions => _sites.Select(state => (state.Site.Name, TitleOf(state)));

    public async ValueTask DisposeAsync()
    {
        Dispose();
        await _script.DisposeAsync();
    }

    protected override void OnParametersSet()
    {
        _sites = [.. Quality.SelectMany(stream => stream.Sites)];
        _advice = [.. Quality.SelectMany(stream => stream.Advice)];
    }

    protected override void OnInitialized()
    {
        var firstAdvice = Quality.SelectMany(stream => stream.Advice).FirstOrDefault();
        var firstSite = Quality.SelectMany(stream => stream.Sites).FirstOrDefault();
        _selectedName = firstAdvice?.Sites[0] ?? firstSite?.Site.Name ?? "";
    }

    protected override async Task OnAfterRenderAsync(bool firstRender)
    {
        if (firstRender)
        {
            _script.Create(Js, "./js/live/channel-view.js", _plots, this);
            await SelectAsync(_selectedName);
        }
    }

    private static string TitleOf(SiteState state) => state.IsMasked ? $"{state.Site.Name}, masked" : state.Site.Name;

    private static string? IfKnown(double? value, Func<double, string> describe) =>
        value is null ? null : describe(value.Value);

    private static string JoinKnown(params string?[] parts) => string.Join(", ", parts.OfType<string>());

    private static string Describe(SiteQuality? quality)
    {
        if (quality is null)
        {
            return "Not judged yet";
        }

        var grade = quality.Grade == Grade.Unknown ? "Pulse cannot be judged from these data" : $"{quality.Grade}";
        var fault = quality.Fault == Fault.None ? null : Reseating.NameOf(quality.Fault);
        return JoinKnown(
            grade,
            fault,
            IfKnown(quality.Coupling, coupling => $"coupling {coupling:0.00}"),
            IfKnown(quality.PeakPower, power => $"peak power {power:0.00}"),
            IfKnown(quality.Variation, variation => $"variation {100 * variation:0.0}%"),
            IfKnown(quality.RmsMicrovolts, rms => $"{rms:0.0} µV RMS"),
            IfKnown(quality.MainsMicrovolts, mains => $"mains {mains:0.0} µV")
        );
    }

    /// <summary>Says how many sites have each grade, such as "18 good, 2 bad, 2 masked".</summary>
    private string CountGrades()
    {
        if (_sites.TrueForAll(state => state.Quality is null))
        {
            return "Listening…";
        }

        var grades = _sites.ConvertAll(state => state.Quality?.Grade ?? Grade.Unknown);
        int CountOf(Grade wanted) => grades.Count(grade => grade == wanted);
        string? IfAny(int count, string what) => count > 0 ? $"{count} {what}" : null;

        return JoinKnown(
            IfAny(CountOf(Grade.Good), "good"),
            IfAny(CountOf(Grade.Fair), "fair"),
            IfAny(CountOf(Grade.Bad), "bad"),
            IfAny(CountOf(Grade.Unknown), "not judged"),
            IfAny(_sites.Count(state => state.IsMasked), "masked")
        );
    }

    private string DescribePulseAndMotion()
    {
        var pulseBpm = Quality.Max(stream => stream.Report?.HeartRateBpm);
        var motion = Quality.Max(stream => stream.Report?.Motion);
        return JoinKnown(
            pulseBpm is null ? null : $"Pulse {pulseBpm:0} a minute",
            motion is null ? null : $"motion {motion:0.00} OD/s"
        );
    }

    private Task SelectAsync(string siteName)
    {
        _selectedName = siteName;
        return _script.CallAsync("show", Session.Plan.RigId, siteName);
    }

    private Task<bool> OverrideAsync(bool? isMasked)
    {
        return AttemptAsync(caller => Live.ControlAsync(caller, Session, Override));

        Task Override(Person person)
        {
            Session.Override(person, _selectedName, isMasked);
            return Task.CompletedTask;
        }
    }
}
