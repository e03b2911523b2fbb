using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;

namespace NirsLab.Web.Components;

/// <summary>
/// A component's counterpart in the browser, which is what a module's <c>create(element, owner)</c> returns. Calls to a
/// closed tab, or for an element that has gone, do nothing.
/// </summary>
internal sealed class ScriptObject : IAsyncDisposable
{
    private Task<IJSObjectReference>? _creating;
    private IDisposable? _ownerReference;

    /// <summary>Returns whether an error only means that the user has cancelled, or has left the page.</summary>
    public static bool IsTabGone(Exception error) => error is JSDisconnectedException or OperationCanceledException;

    /// <summary>Starts loading a module and creating its object. Calls that come meanwhile wait for it.</summary>
    /// <param name="owner">The component whose <see cref="JSInvokableAttribute"/> methods the script may call.</param>
    public void Create<T>(IJSRuntime js, string module, ElementReference element, T owner)
        where T : class
    {
        var reference = DotNetObjectReference.Create(owner);
        _ownerReference = reference;
        _creating = js.InvokeAsync<IJSObjectReference>("nirslabCreate", module, element, reference).AsTask();
    }

    public Task CallAsync(string method, params object?[] arguments) =>
        WithObjectAsync(created => created.InvokeVoidAsync(method, arguments));

    public async ValueTask DisposeAsync()
    {
        await WithObjectAsync(async created =>
        {
            _creating = null;
            await created.InvokeVoidAsync("dispose");
            await created.DisposeAsync();
        });
        _ownerReference?.Dispose();
    }

    private async Task WithObjectAsync(Func<IJSObjectReference, ValueTask> action)
    {
        if (_creating is null)
        {
            return;
        }

        try
        {
            var created = await _creating;

            // The object may have been disposed of during the wait.
            if (_creating is not null)
            {
                await action(created);
            }
        }
        catch (Exception error) when (IsTabGone(error))
        {
            // There is nobody left to show anything to.
        }
    }
}
