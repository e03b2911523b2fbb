using Microsoft.AspNetCore.Components;
using NirsLab.Lab.Review;
using NirsLab.Lab.Sessions;
using NirsLab.Signal;
using NirsLab.Signal.Modes;
using NirsLab.Web.Charts;
using NirsLab.Web.Charts.Figures;
using NirsLab.Web.Components;
using NirsLab.Web.Components.Forms;
using NirsLab.Web.Text;

namespace NirsLab.Web.Features.Pipelines;

/// <summary>Draws one channel of a stored session before and after the stages that are being edited.</summary>
public sealed partial class PipelinePreview
{
    private List<Session>? _sessions;
    private string _sessionId = "";
    private PreviewSession? _opened;
    private StagePreview? _preview;
    private string _site = "";
    private Figure? _figure;
    private Figure? _spectrum;
    private string? _errorMessage;
    private string? _requestedJson;
    private bool _isWorking;

    [Parameter, EditorRequired]
    public IReadOnlyList<Stage> Stages { get; set; } = [];

    [Parameter]
    public bool IsEeg { get; set; }

    /// <summary>The index of the one stage whose effect to show, or null for all of them together.</summary>
    [Parameter]
    public int? Compared { get; set; }

    /// <summary>Whether the stages can run as they are.</summary>
    [Parameter]
    public bool IsValid { get; set; }

    [Inject]
    private NavigationManager Navigation { get; set; } = null!;

    [Inject]
    private SessionService Sessions { get; set; } = null!;

    [Inject]
    private StagePreviewService Previews { get; set; } = null!;

    private Stage? ComparedStage => Compared is { } index ? Stages.ElementAtOrDefault(index) : null;

    private PreviewRequest Request => new(_sessionId, Stages, IsEeg, Compared);

    private bool IsOutOfDate => IsValid && _sessionId.Length > 0 && _requestedJson != StoredJson.Write(Request);

    private IEnumerable<(string, string)> SessionOptions =>
        _sessions!.Select(session => (session.Id, $"{SessionTitle.Of(session)} · {session.StartedUtc:yyyy-MM-dd}"));

    private IEnumerable<(string, string)> SiteOptions =>
        SelectOptions.OfTexts(Site.In(_preview!.Before.Info).Select(site => site.Name));

    protected override async Task OnInitializedAsync()
    {
        // A link can ask for any session, and not only for the newest that are listed.
        var linkedId = Navigation.QueryValue("session");
        await AttemptAsync(async caller => _sessions = await Sessions.ReplayableAsync(caller, linkedId));
        _sessionId = _sessions?.FirstOrDefault()?.Id ?? "";
    }

    protected override Task OnParametersSetAsync() => RefreshAsync();

    /// <summary>Runs one preview at a time, and runs another if the choices have changed meanwhile.</summary>
    private async Task RefreshAsync()
    {
        if (_isWorking)
        {
            return;
        }

        _isWorking = true;
        while (IsOutOfDate && !Closing.IsCancellationRequested)
        {
            StateHasChanged();
            await PreviewAsync(Request);
        }

        _isWorking = false;
    }

    private async Task PreviewAsync(PreviewRequest request)
    {
        _requestedJson = StoredJson.Write(request);
        try
        {
            _preview = await Previews.RunAsync(await CallerAsync(), request, _opened, Closing);
            _opened = _preview.Session;
            _errorMessage = null;
            Draw(_site);
        }
        catch (OperationCanceledException)
        {
            // The user has left the page.
        }
        catch (Exception error)
        {
            _preview = null;
            _errorMessage = Explain(error);
        }
    }

    private void Draw(string siteName)
    {
        var (session, before, after) = _preview!;
        var sites = Site.In(before.Info);
        var site = sites.FirstOrDefault(candidate => candidate.Name == siteName) ?? sites[0];
        _site = site.Name;
        _figure = StageFigures.BeforeAndAfter(before, after, site.Name, session.Recording.Markers);
        _spectrum = null;
        if (ComparedStage is ModeFilter)
        {
            var column = site.Columns[0];
            _spectrum = SpectrumFigures.HilbertHuangOf(
                before.Samples.Column(column),
                before.Info.RateHz,
                before.Info.Channels[column]
            );
        }
    }
}
