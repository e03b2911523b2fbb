namespace NirsLab.Web.Shell;

/// <summary>A page that loads what its user may see, or says why it cannot.</summary>
public abstract class LabPage : LabComponent
{
    private protected Caller? Me { get; private set; }

    private protected string? Problem { get; private set; }

    private protected string Search { get; set; } = "";

    private protected bool CanOperate => Me?.CanOperate == true;

    protected override Task OnParametersSetAsync() => ReloadAsync();

    private protected abstract Task LoadAsync(Caller caller);

    private protected async Task<bool> ReloadAsync()
    {
        try
        {
            await LoadAsync(Me = await CallerAsync());
            Problem = null;
        }
        catch (InputException error)
        {
            Problem = error.Message;
        }

        return true;
    }

    /// <summary>For a form, which shows a refusal itself and keeps what was typed.</summary>
    private protected async Task SaveAsync(Func<Caller, Task> save)
    {
        await save(await CallerAsync());
        await ReloadAsync();
    }

    private protected bool MatchesSearch(params string?[] fields) =>
        Search
            .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .All(word => fields.Any(field => field?.Contains(word, StringComparison.OrdinalIgnoreCase) == true));
}
