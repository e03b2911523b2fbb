using System.Collections.Concurrent;
using Microsoft.EntityFrameworkCore;
using NirsLab.Lab.Audit;

namespace NirsLab.Lab.Access;

/// <summary>
/// Keeps track of which browsers are signed in, so that signing out voids a cookie and every copy of it.
/// </summary>
public sealed class SignInService(LabFolder folder, OpenConnections connections, TimeProvider time)
{
    // A browser that is simply closed never signs out, so each user's oldest sign-ins make way.
    private const int MaxSignInsPerUser = 100;

    // On a full disk, an operator must still get in to stop a session, and out again. What the catalog could not take
    // holds until the server stops.
    private readonly ConcurrentDictionary<Guid, bool> _isOpenByUnstoredId = new();

    /// <summary>Is raised with the id of a sign-in that has ended.</summary>
    public event Action<Guid>? Ended;

    /// <summary>Signs a browser in, and returns the id that its cookie must hold.</summary>
    public async Task<Guid> BeginAsync(Caller user)
    {
        var signIn = new SignIn
        {
            Id = Guid.NewGuid(),
            UserId = user.Id,
            CreatedUtc = time.GetUtcNow().UtcDateTime,
        };
        var isStored = await folder.TryWriteAsync(async catalog =>
        {
            await catalog
                .SignIns.Where(earlier => earlier.UserId == user.Id)
                .OrderByDescending(earlier => earlier.CreatedUtc)
                .Skip(MaxSignInsPerUser - 1)
                .ExecuteDeleteAsync();
            catalog.SignIns.Add(signIn);
            catalog.Audit(user, AuditAction.SignedIn, null, "A browser");
        });
        if (!isStored)
        {
            _isOpenByUnstoredId[signIn.Id] = true;
        }

        return signIn.Id;
    }

    public async Task<bool> IsOpenAsync(Guid id)
    {
        if (_isOpenByUnstoredId.TryGetValue(id, out var isOpen))
        {
            return isOpen;
        }

        await using var catalog = folder.OpenCatalog();
        return await catalog.SignIns.AnyAsync(signIn => signIn.Id == id);
    }

    /// <summary>Signs one browser out, with all of its open pages and live streams.</summary>
    public async Task EndAsync(Caller user, Guid id)
    {
        _isOpenByUnstoredId[id] = false;
        var isStored = await folder.TryWriteAsync(async catalog =>
        {
            await catalog.SignIns.Where(signIn => signIn.Id == id).ExecuteDeleteAsync();
            catalog.Audit(user, AuditAction.SignedOut, null, "A browser");
        });
        if (isStored)
        {
            _isOpenByUnstoredId.TryRemove(id, out _);
        }

        Ended?.Invoke(id);
        await connections.EndSignInAsync(id);
    }
}
