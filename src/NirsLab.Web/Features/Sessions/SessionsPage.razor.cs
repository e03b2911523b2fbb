using Microsoft.AspNetCore.Components;
using NirsLab.Lab.Sessions;
using NirsLab.Web.Components.Forms;
using NirsLab.Web.Text;

namespace NirsLab.Web.Features.Sessions;

/// <summary>
/// The page that lists sessions, newest first. Its filters are kept in its address, so that a link shares them.
/// </summary>
public sealed partial class SessionsPage
{
    private const int PageSize = 50;

    private static readonly (string?, string)[] QualityOptions =
    [
        (null, "Any"),
        ("good", "80% or more"),
        ("poor", "Under 80%"),
    ];
    private List<Session>? _sessions;
    private SessionFacets? _facets;
    private int _limit = PageSize;
    private SessionEditor _editor = null!;

    [SupplyParameterFromQuery(Name = "search")]
    private string? LinkedSearch { get; set; }

    [SupplyParameterFromQuery(Name = "study")]
    private int? StudyId { get; set; }

    [SupplyParameterFromQuery(Name = "subject")]
    private int? SubjectId { get; set; }

    [SupplyParameterFromQuery]
    private string? Protocol { get; set; }

    [SupplyParameterFromQuery]
    private string? Operator { get; set; }

    [SupplyParameterFromQuery]
    private DateOnly? From { get; set; }

    [SupplyParameterFromQuery]
    private DateOnly? To { get; set; }

    [SupplyParameterFromQuery]
    private string? Quality { get; set; }

    [SupplyParameterFromQuery(Name = "review")]
    private string? Verdict { get; set; }

    [Inject]
    private SessionService Sessions { get; set; } = null!;

    [Inject]
    private NavigationManager Navigation { get; set; } = null!;

    private SessionFilter Filter =>
        new(Search.Length > 0 ? Search : null, StudyId, SubjectId, Protocol, Operator, From, To, Quality, Verdict);

    private bool IsFiltered => Filter != new SessionFilter();

    private IEnumerable<(int?, string)> StudyOptions =>
        _facets!.Subjects.Select(subject => (subject.StudyId, subject.Study!.Name)).Distinct().OrNone("Any");

    private IEnumerable<(int?, string)> SubjectOptions =>
        _facets!
            .Subjects.Where(subject => StudyId is null || subject.StudyId == StudyId)
            .Select(subject => (subject.Id, subject.Code))
            .OrNone("Any");

    protected override void OnInitialized()
    {
        Search = LinkedSearch ?? "";
        ReloadEvery(TimeSpan.FromSeconds(2));
    }

    protected override void OnParametersSet()
    {
        // The address lags behind what is being typed, so it must not overwrite the search box. It may only clear it.
        if (LinkedSearch is null)
        {
            Search = "";
        }
    }

    private protected override async Task LoadAsync(Caller caller)
    {
        var filter = Filter;
        var found = await Sessions.ListAsync(caller, filter, _limit);

        // The filter may have changed during the query, and the results are then out of date.
        if (filter == Filter)
        {
            _sessions = found;
        }

        _facets ??= await Sessions.FacetsAsync(caller);
    }

    private static IEnumerable<(string?, string)> OrAny(IEnumerable<string> values) =>
        SelectOptions.OfTexts(values).OrNone("Any");

    private static string QualityOf(Session session) =>
        session.Quality is { } share ? QualityWording.Percent(share) : "–";

    private void Narrow(string name, object? value)
    {
        _limit = PageSize;
        var change = new Dictionary<string, object?> { [name] = value };
        Navigation.NavigateTo(Navigation.GetUriWithQueryParameters(change), replace: true);
    }

    private void SearchFor(string search)
    {
        Search = search;
        Narrow("search", search.Length > 0 ? search : null);
    }

    private Task ShowMoreAsync()
    {
        _limit += PageSize;
        return ReloadAsync();
    }
}
