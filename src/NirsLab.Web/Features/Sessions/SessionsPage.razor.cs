using Microsoft.AspNetCore.Components;

namespace NirsLab.Web.Features.Sessions;

public sealed partial class SessionsPage
{
    private const int PageSize = 50;
    private List<Session>? _sessions;
    private int _limit = PageSize;
    private SessionEditor _editor = null!;

    [SupplyParameterFromQuery(Name = "search")]
    private string? LinkedSearch { get; set; }

    [Inject]
    private SessionService Sessions { get; set; } = null!;

    protected override void OnInitialized() => Repeat(TimeSpan.FromSeconds(2), ReloadAsync);

    protected override void OnParametersSet() => Search = LinkedSearch ?? "";

    private protected override async Task LoadAsync(Caller caller)
    {
        var search = Search;
        var found = await Sessions.ListAsync(caller, search, _limit);

        // An answer to what was typed before must not replace a later one.
        _sessions = search == Search ? found : _sessions;
    }

    private Task<bool> SearchAsync(string search)
    {
        (Search, _limit) = (search, PageSize);
        return ReloadAsync();
    }

    private Task<bool> ShowMoreAsync()
    {
        _limit += PageSize;
        return ReloadAsync();
    }
}
