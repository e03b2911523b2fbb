using Microsoft.AspNetCore.Components;
using NirsLab.Lab.Sessions;

namespace NirsLab.Web.Features.Sessions;

public sealed partial class SessionsPage
{
    private const int PageSize = 50;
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

    protected override void OnInitialized()
    {
        Search = LinkedSearch ?? "";
        ReloadEvery(TimeSpan.FromSeconds(2));
    }

    // Typing runs ahead of the address, so only a link that clears the search is followed.
    protected override void OnParametersSet() => Search = LinkedSearch is null ? "" : Search;

    private protected override async Task LoadAsync(Caller caller)
    {
        var filter = Filter;
        var found = await Sessions.ListAsync(caller, filter, _limit);

        // An answer to what was typed before must not replace a later one.
        _sessions = filter == Filter ? found : _sessions;
        _facets ??= await Sessions.FacetsAsync(caller);
    }

    private static IEnumerable<(string?, string)> OrAny(IEnumerable<string> values) =>
        values.Select(value => ((string?)value, value)).Prepend((null, "Any"));

    private void Narrow(string name, object? value)
    {
        _limit = PageSize;
        Navigation.NavigateTo(
            Navigation.GetUriWithQueryParameters(new Dictionary<string, object?> { [name] = value }),
            replace: true
        );
    }

    private void SearchFor(string search) => Narrow("search", (Search = search).Length > 0 ? search : null);

    private Task ShowMoreAsync()
    {
        _limit += PageSize;
        return ReloadAsync();
    }
}
