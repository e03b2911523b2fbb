using System.Collections.Concurrent;

namespace NirsLab.Lab.Access;

/// <summary>Tracks every open page and live stream, so that they can be closed when their user loses a right.</summary>
public sealed class OpenConnections
{
    // This is long enough for a page to be told to reload.
    private static readonly TimeSpan ReloadTime = TimeSpan.FromSeconds(1);

    private readonly ConcurrentDictionary<string, Connection> _open = new();

    /// <summary>Is raised with the id of a user whose pages must load again.</summary>
    public event Action<string>? Ending;

    /// <summary>Notes a connection that has opened.</summary>
    /// <param name="abort">Cuts the connection.</param>
    public void Add(string connectionId, string? userId, Guid? signInId, Action abort) =>
        _open[connectionId] = new Connection(connectionId, userId, signInId, abort);

    public void Remove(string connectionId) => _open.TryRemove(connectionId, out _);

    /// <summary>
    /// Tells these users' pages to reload, and then cuts the connections that they still have from before.
    /// </summary>
    public async Task EndAsync(params IReadOnlyCollection<string> userIds)
    {
        var outdated = _open.Values.Where(connection => userIds.Contains(connection.UserId)).ToList();
        foreach (var userId in userIds)
        {
            Ending?.Invoke(userId);
        }

        await CutAfterReloadAsync(outdated);
    }

    /// <summary>Cuts the connections of one browser that has signed out.</summary>
    internal Task EndSignInAsync(Guid signInId) =>
        CutAfterReloadAsync([.. _open.Values.Where(connection => connection.SignInId == signInId)]);

    private async Task CutAfterReloadAsync(List<Connection> outdated)
    {
        if (outdated.Count == 0)
        {
            return;
        }

        await Task.Delay(ReloadTime);
        foreach (var connection in outdated.Where(connection => _open.ContainsKey(connection.Id)))
        {
            connection.Abort();
        }
    }

    private sealed record Connection(string Id, string? UserId, Guid? SignInId, Action Abort);
}
