using Microsoft.AspNetCore.Identity;
using Microsoft.EntityFrameworkCore;
using NirsLab.Web.Cli;

namespace NirsLab.Web.Features.Accounts;

internal sealed record Account(string Id, string Name, Role Role, bool HasPassword, bool IsDisabled);

/// <summary>Accounts are made by invitation, so nobody ever knows another's password.</summary>
internal sealed class AccountService(LabFolder folder, IServiceScopeFactory scopes, OpenConnections connections)
{
    public async Task<List<Account>> ListAsync(Caller caller)
    {
        caller.RequireOperator();
        await using var catalog = folder.OpenCatalog();
        return await catalog
            .Users.OrderBy(user => user.NormalizedUserName)
            .Select(user => new Account(user.Id, user.UserName!, user.Role, user.PasswordHash != null, user.IsDisabled))
            .ToListAsync();
    }

    /// <summary>Returns the link by which the new user chooses a password.</summary>
    public async Task<string> InviteAsync(Caller caller, string name, Role role)
    {
        caller.RequireAdministrator();
        var user = NewUser(name, role);
        return await WithUsersAsync(async users =>
        {
            Check(await users.CreateAsync(user));
            await folder.AuditAsync(caller, AuditAction.Created, null, $"User {user.UserName}, as {role}");
            return await LinkAsync(users, user);
        });
    }

    /// <summary>The link works once, for a day.</summary>
    public Task<string> PasswordLinkAsync(Caller caller, string userId) =>
        WithUsersAsync(async users =>
        {
            caller.RequireAdministrator();
            return await AuditedLinkAsync(users, await FindAsync(users, userId), caller.Name);
        });

    /// <summary>For whoever starts the server, when no administrator can sign in.</summary>
    public Task<string> RecoveryLinkAsync(string administrator, string who) =>
        WithUsersAsync(async users =>
        {
            var known = await users
                .Users.Where(user => user.Role == Role.Administrator && !user.IsDisabled)
                .ToListAsync();
            var found = known.Find(user => user.NormalizedUserName == users.NormalizeName(administrator))
                ?? throw new InputException(
                    $"No administrator is called {administrator}. This lab has {(known.Count == 0 ? "none" : string.Join(", ", known.Select(user => user.UserName)))}."
                );
            return await AuditedLinkAsync(users, found, who);
        });

    public Task SetRoleAsync(Caller caller, string userId, Role role) =>
        WithUsersAsync(async users =>
        {
            caller.RequireAdministrator();
            if (userId == caller.Id && role != Role.Administrator)
            {
                throw new InputException(
                    "You cannot give up your own administrator role, since the lab might be left with none. Ask another administrator."
                );
            }

            var user = await FindAsync(users, userId);
            var before = user.Role;
            user.Role = role;
            Check(await users.UpdateAsync(user));
            if (role != before)
            {
                await connections.EndAsync(userId);
                await folder.AuditAsync(
                    caller,
                    AuditAction.Changed,
                    null,
                    $"User {user.UserName}: from {before} to {role}"
                );
            }

            return user;
        });

    /// <summary>Accounts are never deleted, since sessions and notes name their authors.</summary>
    public Task SetDisabledAsync(Caller caller, string userId, bool isDisabled) =>
        WithUsersAsync(async users =>
        {
            caller.RequireAdministrator();
            if (userId == caller.Id)
            {
                throw new InputException("You cannot disable your own account. Ask another administrator.");
            }

            var user = await FindAsync(users, userId);
            user.IsDisabled = isDisabled;

            // A new stamp keeps old cookies and links void when the account is enabled again.
            Check(await users.UpdateSecurityStampAsync(user));
            await SignOutEverywhereAsync(userId);
            await folder.AuditAsync(
                caller,
                AuditAction.Changed,
                null,
                $"User {user.UserName}: {(isDisabled ? "disabled" : "enabled")}"
            );
            return user;
        });

    /// <summary>The user whom a password link is for; null if it is used, expired or wrong.</summary>
    public Task<LabUser?> InvitedAsync(string? userId, string? token) =>
        WithUsersAsync(async users =>
            userId is not null
            && token is not null
            && await users.FindByIdAsync(userId) is { } user
            && await users.VerifyUserTokenAsync(
                user,
                users.Options.Tokens.PasswordResetTokenProvider,
                UserManager<LabUser>.ResetPasswordTokenPurpose,
                token
            )
                ? user
                : null
        );

    public Task<LabUser> SetPasswordAsync(string userId, string token, string password) =>
        WithUsersAsync(async users =>
        {
            var user = await FindAsync(users, userId);
            Check(await users.ResetPasswordAsync(user, token, password));
            await SignOutEverywhereAsync(userId);
            await folder.AuditAsync(user.UserName!, AuditAction.Changed, null, $"User {user.UserName}: password");
            return user;
        });

    public Task<LabUser> CreateAdministratorAsync(string name, string password) =>
        WithUsersAsync(async users =>
        {
            var user = NewUser(name, Role.Administrator);
            Check(await users.CreateAsync(user, password));
            await folder.AuditAsync(
                user.UserName!,
                AuditAction.Created,
                null,
                $"User {user.UserName}, as the first administrator"
            );
            return user;
        });

    private static LabUser NewUser(string name, Role role) =>
        new() { UserName = TypedText.Required(name, "user name", 60), Role = role };

    private static async Task<LabUser> FindAsync(UserManager<LabUser> users, string id) =>
        await users.FindByIdAsync(id) ?? throw new InputException("This user does not exist.");

    private static async Task<string> LinkAsync(UserManager<LabUser> users, LabUser user) =>
        $"/welcome?user={Uri.EscapeDataString(user.Id)}&token={Uri.EscapeDataString(await users.GeneratePasswordResetTokenAsync(user))}";

    private async Task<string> AuditedLinkAsync(UserManager<LabUser> users, LabUser user, string who)
    {
        if (user.IsDisabled)
        {
            throw new InputException("Enable this account first.");
        }

        var link = await LinkAsync(users, user);
        await folder.AuditAsync(who, AuditAction.Created, null, $"Password link for {user.UserName}");
        return link;
    }

    private async Task SignOutEverywhereAsync(string userId)
    {
        await using var catalog = folder.OpenCatalog();
        await catalog.Tokens.Where(token => token.UserId == userId).ExecuteDeleteAsync();
        await connections.EndAsync(userId);
    }

    private static IdentityResult Check(IdentityResult result)
    {
        if (!result.Succeeded)
        {
            throw new InputException(string.Join(" ", result.Errors.Select(error => error.Description)));
        }

        return result;
    }

    // A page's own scope lasts as long as its tab, and would hold stale users.
    private async Task<T> WithUsersAsync<T>(Func<UserManager<LabUser>, Task<T>> work)
    {
        await using var scope = scopes.CreateAsyncScope();
        return await work(scope.ServiceProvider.GetRequiredService<UserManager<LabUser>>());
    }
}
