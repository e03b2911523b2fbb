using Microsoft.AspNetCore.SignalR;

namespace NirsLab.Web.Access;

/// <summary>Tells the lab of every hub connection that opens or closes, which includes every open page.</summary>
internal sealed class ConnectionTracker(OpenConnections connections) : IHubFilter
{
    public async Task OnConnectedAsync(HubLifetimeContext context, Func<HubLifetimeContext, Task> next)
    {
        await next(context);
        var connection = context.Context;
        connections.Add(
            connection.ConnectionId,
            connection.UserIdentifier,
            connection.User.SignInId(),
            connection.Abort
        );
    }

    public Task OnDisconnectedAsync(
        HubLifetimeContext context,
        Exception? exception,
        Func<HubLifetimeContext, Exception?, Task> next
    )
    {
        connections.Remove(context.Context.ConnectionId);
        return next(context, exception);
    }
}
