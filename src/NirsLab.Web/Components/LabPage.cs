namespace NirsLab.Web.Components;

/// <summary>A page that loads what its user may see, or says why it cannot.</summary>
public abstract class LabPage : LabComponent
{
    /// <summary>
    /// The signed-in user as of the last load, for deciding what to show. Services check the user afresh.
    /// </summary>
    private protected Caller? Me { get; private set; }

    /// <summary>Why the page could not be loaded, or null if it was.</summary>
    private protected string? LoadError { get; private set; }

    /// <summary>What the user has typed into the page's search box.</summary>
    private protected string Search { get; set; } = "";

    private protected bool CanOperate => Me?.CanOperate == true;

    protected override Task OnParametersSetAsync() => ReloadAsync();

    private protected abstract Task LoadAsync(Caller caller);

    private protected async Task ReloadAsync()
    {
        try
        {
            Me = await CallerAsync();
            await LoadAsync(Me);
            LoadError = null;
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            LoadError = Explain(error);
        }
    }

    /// <summary>Loads the page again at an interval, so that it shows what others have done.</summary>
    private protected void ReloadEvery(TimeSpan interval) => Repeat(interval, async () =>
        {
            await ReloadAsync();
            return true;
        });

    /// <summary>Returns whether every word of the search occurs in one of a row's fields.</summary>
    private protected bool MatchesSearch(params string?[] fields)
    {
        var words = Search.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return words.All(word =>
            fields.Any(field => field?.Contains(word, StringComparison.OrdinalIgnoreCase) == true)
        );
    }
}
