using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;

namespace NirsLab.Web.Shell;

/// <summary>A component's counterpart in the browser: what a module's <c>create(element, owner)</c> returns. Calls to a closed tab, or for an element that has gone, do nothing.</summary>
internal sealed class ScriptObject : IAsyncDisposable
{
    private Task<IJSObjectReference>? _created;
    private IDisposable? _owner;

    public void Create<T>(IJSRuntime js, string module, ElementReference element, T owner)
        where T : class
    {
        var reference = DotNetObjectReference.Create(owner);
        _owner = reference;
        _created = js.InvokeAsync<IJSObjectReference>("nirslabCreate", module, element, reference).AsTask();
    }

    public Task CallAsync(string method, params object?[] arguments) =>
        UseAsync(created => created.InvokeVoidAsync(method, arguments));

    public async ValueTask DisposeAsync()
    {
        await UseAsync(async created =>
        {
            _created = null;
            await created.InvokeVoidAsync("dispose");
            await created.DisposeAsync();
        });
        _owner?.Dispose();
    }

    private async Task UseAsync(Func<IJSObjectReference, ValueTask> use)
    {
        try
        {
            if (_created is { } creating && await creating is var created && _created is not null)
            {
                await use(created);
            }
        }
        catch (Exception error) when (error is JSDisconnectedException or OperationCanceledException)
        {
            // The tab is gone.
        }
    }
}
