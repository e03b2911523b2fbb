using Microsoft.EntityFrameworkCore;

namespace NirsLab.Web.Features.Accounts;

/// <summary>There is no default password: whoever can read the server's console creates the first administrator.</summary>
internal sealed class FirstAdministrator(LabFolder folder, AccountService accounts)
{
    private string? _key;

    /// <summary>The lines that carry the one-time link; none once an administrator can sign in.</summary>
    public async Task<IReadOnlyList<string>> InviteAsync(Uri address)
    {
        await using var catalog = folder.OpenCatalog();
        if (await catalog.Users.AnyAsync(user => user.Role == Role.Administrator && user.PasswordHash != null))
        {
            return [];
        }

        _key = Secret.Create();
        return ["Create the administrator with this one-time link:", $"  {new Uri(address, $"/setup?key={_key}")}", ""];
    }

    public bool Accepts(string? key) => Secret.Matches(_key, key);

    public async Task<LabUser> CreateAsync(string? key, string name, string password)
    {
        if (!Accepts(key) || Interlocked.Exchange(ref _key, null) is null)
        {
            throw new InputException("This link has been used.");
        }

        try
        {
            return await accounts.CreateAdministratorAsync(name, password);
        }
        catch
        {
            _key = key;
            throw;
        }
    }
}
