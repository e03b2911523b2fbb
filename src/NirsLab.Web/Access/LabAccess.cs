using System.Security.Claims;
using Microsoft.EntityFrameworkCore;

namespace NirsLab.Web.Access;

internal sealed class LabAccess(LabFolder folder)
{
    public async Task<Caller> CallerAsync(ClaimsPrincipal? principal) =>
        await FindAsync(principal) ?? throw new InputException("You are no longer signed in. Sign in again.");

    /// <summary>Reads the role afresh, so that a change applies to pages that are already open.</summary>
    public async Task<Caller?> FindAsync(ClaimsPrincipal? principal)
    {
        var id = principal?.FindFirstValue(ClaimTypes.NameIdentifier);
        await using var catalog = folder.OpenCatalog();
        return await catalog
            .Users.Where(user => user.Id == id && !user.IsDisabled)
            .Select(user => new Caller(user.Id, user.UserName!, user.Role))
            .SingleOrDefaultAsync();
    }
}
