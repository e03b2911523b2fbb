using System.Collections.Concurrent;
using Microsoft.AspNetCore.SignalR;

namespace NirsLab.Web.Access;

/// <summary>Every open page and live stream, so that a right that is taken away is gone from them too.</summary>
internal sealed class OpenConnections : IHubFilter
{
    // Long enough for a page to be told to reload.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);

    private readonly ConcurrentDictionary<string, HubCallerContext> _open = new();

    /// <summary>Told the id of a user whose pages must load again.</summary>
    public event Action<string>? Ending;

    public async Task EndAsync(params IReadOnlyCollection<string> userIds)
    {
        var ended = _open.Values.Where(connection => userIds.Contains(connection.UserIdentifier)).ToList();
        foreach (var userId in userIds)
        {
            Ending?.Invoke(userId);
        }

        await Task.Delay(ended.Count > 0 ? Grace : TimeSpan.Zero);
        ended
            .FindAll(connection => _open.ContainsKey(connection.ConnectionId))
            .ForEach(connection => connection.Abort());
    }

    public async Task OnConnectedAsync(HubLifetimeContext context, Func<HubLifetimeContext, Task> next)
    {
        await next(context);
        _open[context.Context.ConnectionId] = context.Context;
    }

    public Task OnDisconnectedAsync(
        HubLifetimeContext context,
        Exception? exception,
        Func<HubLifetimeContext, Exception?, Task> next
    )
    {
        _open.TryRemove(context.Context.ConnectionId, out _);
        return next(context, exception);
    }
}
