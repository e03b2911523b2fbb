using Microsoft.AspNetCore.Components;
using NirsLab.Lab.Pipelines;
using NirsLab.Lab.Review;
using NirsLab.Lab.Sessions;
using NirsLab.Signal;
using NirsLab.Web.Components;
using NirsLab.Web.Components.Forms;
using NirsLab.Web.Features.Review.Views;
using NirsLab.Web.Features.Sessions;

namespace NirsLab.Web.Features.Review;

/// <summary>
/// The page on which a stored session is looked at, marked and approved. Each tab is a view of its own.
/// </summary>
public sealed partial class ReviewPage
{
    private static readonly Tab[] Tabs =
    [
        new(null, "Summary", typeof(SummaryView)),
        new("signals", "Signals", typeof(SignalsView)),
        new("quality", "Quality", typeof(QualityView)),
        new("statistics", "Statistics", typeof(StatisticsView)),
        new("eeg", "EEG", typeof(EegView)),
        new("modes", "Modes", typeof(ModesView)),
    ];

    private Session? _session;
    private SessionReview? _review;
    private SessionEditor _editor = null!;
    private PipelineDesign _design = PipelineDesign.Review;
    private List<(int? Id, string Name)> _pipelineOptions = [];
    private CommentDraft _comment = new();

    [Parameter]
    public string Id { get; set; } = "";

    [SupplyParameterFromQuery]
    private string? View { get; set; }

    [SupplyParameterFromQuery(Name = "pipeline")]
    private int? PipelineId { get; set; }

    [SupplyParameterFromQuery]
    private string? Condition { get; set; }

    [Inject]
    private SessionService Sessions { get; set; } = null!;

    [Inject]
    private ReviewService Reviews { get; set; } = null!;

    [Inject]
    private PipelineService Pipelines { get; set; } = null!;

    [Inject]
    private NavigationManager Navigation { get; set; } = null!;

    private bool CanReplay => CanOperate && _session is { State: not SessionState.Running, StudyId: not null };

    private string ReportUrl =>
        PipelineId is null ? $"/api/v1/sessions/{Id}/report" : $"/api/v1/sessions/{Id}/report?pipeline={PipelineId}";

    /// <summary>The component of the chosen tab. A session with no samples has only its summary to show.</summary>
    private Type CurrentTabComponent
    {
        get
        {
            var chosenTab = Array.Find(Tabs, tab => tab.Key == View);
            if (chosenTab is null || !_review!.HasSamples)
            {
                return typeof(SummaryView);
            }

            return chosenTab.Component;
        }
    }

    private string? StateNotice =>
        _session?.State switch
        {
            SessionState.Running => "This session is still running. The page shows what was stored when you opened it.",
            SessionState.Interrupted =>
                "This session ended unexpectedly. Everything that was stored until then is here.",
            SessionState.Aborted => "The operator aborted this session. What was recorded is kept.",
            _ => null,
        };

    private protected override async Task LoadAsync(Caller caller)
    {
        if (_session?.Id != Id)
        {
            _review = null;
            _comment = new CommentDraft();
        }

        _session = await Sessions.GetAsync(caller, Id);
        _design = await Pipelines.ForReviewAsync(PipelineId);
        _pipelineOptions = await ListPipelinesAsync();
        _review ??= await Reviews.OpenAsync(caller, Id);
    }

    private async Task<List<(int? Id, string Name)>> ListPipelinesAsync()
    {
        var latestVersions = await Pipelines.ListAsync();
        var options = latestVersions
            .Select(saved => (saved.Id, $"{saved.Name}, version {saved.Version}"))
            .OrNone("Default")
            .ToList();

        // A link may name an older version.
        if (!options.Exists(option => option.Value == PipelineId))
        {
            options.Add((PipelineId, _design.Name));
        }

        return options;
    }

    private void ChoosePipeline(int? id) => Navigation.Choose("pipeline", id);

    private string LinkTo(Tab tab)
    {
        var choices = new Dictionary<string, object?>
        {
            ["view"] = tab.Key,
            ["pipeline"] = PipelineId,
            ["condition"] = Condition,
        };
        return Navigation.GetUriWithQueryParameters($"/sessions/{Id}", choices);
    }

    private async Task ReopenAsync()
    {
        await AttemptAsync(async caller =>
        {
            _review = await Reviews.OpenAsync(caller, Id, _review);
            _session = _review.Session;
        });
        StateHasChanged();
    }

    /// <summary>One of the page's tabs.</summary>
    /// <param name="Key">The tab's name in the page's URL, or null for the default tab.</param>
    private sealed record Tab(string? Key, string Title, Type Component);
}
