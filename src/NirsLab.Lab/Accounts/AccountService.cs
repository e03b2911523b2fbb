using Microsoft.AspNetCore.Identity;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using NirsLab.Lab.Audit;
using NirsLab.Lab.Revisions;

namespace NirsLab.Lab.Accounts;

/// <summary>A user as the list of accounts shows them.</summary>
public sealed record Account(string Id, string Name, Role Role, bool HasPassword, bool IsDisabled);

/// <summary>Manages the lab's accounts. They are made by invitation, so nobody ever knows another's password.</summary>
public sealed class AccountService(LabFolder folder, IServiceScopeFactory scopes, OpenConnections connections)
{
    private const int MaxNameLength = 60;

    // Identity keeps the hash of a user's newest password link under these names.
    private const string LinkProvider = "NirsLab";
    private const string NewestLink = "PasswordLink";

    public async Task<List<Account>> ListAsync(Caller caller)
    {
        caller.RequireOperator();
        await using var catalog = folder.OpenCatalog();
        return await catalog
            .Users.OrderBy(user => user.NormalizedUserName)
            .Select(user => new Account(user.Id, user.UserName!, user.Role, user.PasswordHash != null, user.IsDisabled))
            .ToListAsync();
    }

    /// <summary>Creates an account, and returns the link by which its user chooses a password.</summary>
    public async Task<string> InviteAsync(Caller caller, string name, Role role)
    {
        caller.RequireAdministrator();
        var user = NewUser(name, role);
        await using var scope = OpenUsers(out var users);
        RequireSuccess(await users.CreateAsync(user));
        await folder.AuditAsync(caller, AuditAction.Created, null, $"User {user.UserName}, as {role}");
        return await LinkAsync(users, user);
    }

    /// <summary>
    /// Returns a link by which a user chooses a new password. It works once, for a day, and voids the one before.
    /// </summary>
    public async Task<string> PasswordLinkAsync(Caller caller, string userId)
    {
        caller.RequireAdministrator();
        await using var scope = OpenUsers(out var users);
        var user = await FindAsync(users, userId);
        return await AuditedLinkAsync(caller, users, user);
    }

    /// <summary>
    /// Returns a password link for an administrator. It is for whoever starts the server when no administrator can sign
    /// in.
    /// </summary>
    public async Task<string> RecoveryLinkAsync(CommandLineCaller caller, string administratorName)
    {
        await using var scope = OpenUsers(out var users);
        var administrators = await users
            .Users.Where(user => user.Role == Role.Administrator && !user.IsDisabled)
            .ToListAsync();
        var administrator = administrators.Find(user =>
            user.NormalizedUserName == users.NormalizeName(administratorName)
        );
        if (administrator is null)
        {
            var names = string.Join(", ", administrators.Select(user => user.UserName).DefaultIfEmpty("none"));
            throw new InputException($"No administrator is called {administratorName}. This lab has {names}.");
        }

        return await AuditedLinkAsync(caller, users, administrator);
    }

    /// <param name="seenRole">The role that the caller saw the user have.</param>
    public async Task SetRoleAsync(Caller caller, string userId, Role role, Role? seenRole = null)
    {
        caller.RequireAdministrator();
        if (userId == caller.Id && role != Role.Administrator)
        {
            throw new InputException(
                "You cannot give up your own administrator role, since the lab might be left with none. "
                    + "Ask another administrator."
            );
        }

        await using var scope = OpenUsers(out var users);
        var user = await FindAsync(users, userId);
        var earlierRole = user.Role;
        if (seenRole is not null && seenRole != earlierRole)
        {
            await using var catalog = folder.OpenCatalog();
            var roleChanges = catalog.AuditEntries.Where(entry => entry.What.StartsWith($"User {user.UserName}: from"));
            var latest = await roleChanges.OrderByDescending(entry => entry.Id).FirstOrDefaultAsync();
            throw new StaleException(
                "This user",
                latest?.Who ?? "",
                [$"the role is now {earlierRole}"],
                "Nothing was saved. Cancel, and edit the user again if the role is still wrong."
            );
        }

        // Identity refuses the update if the account has changed since it was read above.
        user.Role = role;
        RequireSuccess(await users.UpdateAsync(user));
        if (role != earlierRole)
        {
            await connections.EndAsync(userId);
            await folder.AuditAsync(
                caller,
                AuditAction.Changed,
                null,
                $"User {user.UserName}: from {earlierRole} to {role}"
            );
        }
    }

    /// <summary>
    /// Disables an account, or enables it again. Accounts are never deleted, since sessions and notes name their
    /// authors.
    /// </summary>
    public async Task SetDisabledAsync(Caller caller, string userId, bool isDisabled)
    {
        caller.RequireAdministrator();
        if (userId == caller.Id)
        {
            throw new InputException("You cannot disable your own account. Ask another administrator.");
        }

        await using var scope = OpenUsers(out var users);
        var user = await FindAsync(users, userId);
        user.IsDisabled = isDisabled;

        // A new stamp keeps old cookies and links void when the account is enabled again.
        RequireSuccess(await users.UpdateSecurityStampAsync(user));
        await SignOutEverywhereAsync(userId);
        var state = isDisabled ? "disabled" : "enabled";
        await folder.AuditAsync(caller, AuditAction.Changed, null, $"User {user.UserName}: {state}");
    }

    /// <summary>Returns the user whom a password link is for, or null if the link is used, expired or wrong.</summary>
    public async Task<LabUser?> UserOfLinkAsync(string? userId, string? token)
    {
        if (userId is null || token is null)
        {
            return null;
        }

        await using var scope = OpenUsers(out var users);
        var user = await users.FindByIdAsync(userId);
        if (user is null)
        {
            return null;
        }

        var provider = users.Options.Tokens.PasswordResetTokenProvider;
        const string Purpose = UserManager<LabUser>.ResetPasswordTokenPurpose;
        var isValid = await users.VerifyUserTokenAsync(user, provider, Purpose, token);
        var newestHash = await users.GetAuthenticationTokenAsync(user, LinkProvider, NewestLink);
        var isReplaced = newestHash is not null && newestHash != Secret.Hash(token);
        return isValid && !isReplaced ? user : null;
    }

    /// <summary>
    /// Sets the password of the user whom a link is for, lifts a lockout, and signs them out everywhere else.
    /// </summary>
    public async Task<LabUser> SetPasswordAsync(string userId, string token, string password)
    {
        if (await UserOfLinkAsync(userId, token) is null)
        {
            throw new InputException("This link no longer works. Ask the lab's administrator for a new one.");
        }

        await using var scope = OpenUsers(out var users);
        var user = await FindAsync(users, userId);
        user.LockoutEnd = null;
        user.AccessFailedCount = 0;
        RequireSuccess(await users.ResetPasswordAsync(user, token, password));
        await SignOutEverywhereAsync(userId);
        await folder.AuditAsync(user.UserName!, AuditAction.Changed, null, $"User {user.UserName}: password");
        return user;
    }

    public async Task<LabUser> CreateAdministratorAsync(string name, string password)
    {
        var user = NewUser(name, Role.Administrator);
        await using var scope = OpenUsers(out var users);
        RequireSuccess(await users.CreateAsync(user, password));
        await folder.AuditAsync(
            user.UserName!,
            AuditAction.Created,
            null,
            $"User {user.UserName}, as the first administrator"
        );
        return user;
    }

    private static LabUser NewUser(string name, Role role) =>
        new() { UserName = TypedText.Required(name, "user name", MaxNameLength), Role = role };

    private static async Task<LabUser> FindAsync(UserManager<LabUser> users, string id) =>
        await users.FindByIdAsync(id) ?? throw new InputException("This user does not exist.");

    private static async Task<string> LinkAsync(UserManager<LabUser> users, LabUser user)
    {
        var token = await users.GeneratePasswordResetTokenAsync(user);
        RequireSuccess(await users.SetAuthenticationTokenAsync(user, LinkProvider, NewestLink, Secret.Hash(token)));
        return $"/welcome?user={Uri.EscapeDataString(user.Id)}&token={Uri.EscapeDataString(token)}";
    }

    private static void RequireSuccess(IdentityResult result)
    {
        if (!result.Succeeded)
        {
            throw new InputException(string.Join(" ", result.Errors.Select(error => error.Description)));
        }
    }

    private async Task<string> AuditedLinkAsync(Caller caller, UserManager<LabUser> users, LabUser user)
    {
        if (user.IsDisabled)
        {
            throw new InputException("Enable this account first.");
        }

        var link = await LinkAsync(users, user);
        await folder.AuditAsync(caller.Name, AuditAction.Created, null, $"Password link for {user.UserName}");
        return link;
    }

    private async Task SignOutEverywhereAsync(string userId)
    {
        await using var catalog = folder.OpenCatalog();
        await catalog.Tokens.Where(token => token.UserId == userId).ExecuteDeleteAsync();
        await catalog.SignIns.Where(signIn => signIn.UserId == userId).ExecuteDeleteAsync();
        await connections.EndAsync(userId);
    }

    // Each call gets a new scope, since a page's scope lasts as long as its tab, and would cache outdated users.
    private AsyncServiceScope OpenUsers(out UserManager<LabUser> users)
    {
        var scope = scopes.CreateAsyncScope();
        users = scope.ServiceProvider.GetRequiredService<UserManager<LabUser>>();
        return scope;
    }
}
