using System.Security.Claims;
using Microsoft.EntityFrameworkCore;

namespace NirsLab.Lab.Access;

/// <summary>Finds out who a signed-in user is, and what their role is now.</summary>
public sealed class LabAccess(LabFolder folder, SignInService signIns)
{
    /// <summary>Returns the signed-in user, or refuses if they have signed out or are disabled.</summary>
    public async Task<Caller> CallerAsync(ClaimsPrincipal? principal) =>
        await FindAsync(principal) ?? throw new InputException("You are no longer signed in. Sign in again.");

    /// <summary>
    /// Reads the user's account afresh, so that a change also applies to pages that are already open.
    /// </summary>
    public async Task<Caller?> FindAsync(ClaimsPrincipal? principal)
    {
        if (principal.SignInId() is { } signInId && !await signIns.IsOpenAsync(signInId))
        {
            return null;
        }

        var tokenName = principal?.FindFirstValue(LabClaims.TokenName);
        var id = principal?.FindFirstValue(ClaimTypes.NameIdentifier);
        await using var catalog = folder.OpenCatalog();
        return await catalog
            .Users.Where(user => user.Id == id && !user.IsDisabled)
            .Select(user => new Caller(user.Id, user.UserName!, user.Role) { TokenName = tokenName })
            .SingleOrDefaultAsync();
    }
}
