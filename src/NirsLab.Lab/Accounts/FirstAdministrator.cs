using Microsoft.EntityFrameworkCore;

namespace NirsLab.Lab.Accounts;

/// <summary>
/// Lets whoever can read the server's console create the first administrator, so that there is no default password.
/// </summary>
public sealed class FirstAdministrator(LabFolder folder, AccountService accounts)
{
    private string? _key;

    /// <summary>
    /// Returns the console's lines with the one-time link, or none once an administrator can sign in.
    /// </summary>
    public async Task<IReadOnlyList<string>> InviteAsync(Uri address)
    {
        await using var catalog = folder.OpenCatalog();
        if (await catalog.Users.AnyAsync(user => user.Role == Role.Administrator && user.PasswordHash != null))
        {
            return [];
        }

        _key = Secret.Create();
        var link = new Uri(address, $"/setup?key={_key}");
        return ["Create the administrator with this one-time link:", $"  {link}", ""];
    }

    public bool Accepts(string? key) => Secret.Matches(_key, key);

    public async Task<LabUser> CreateAsync(string? key, string name, string password)
    {
        // Taking the key in one step lets only one of two simultaneous requests through.
        var hasTakenKey = Accepts(key) && Interlocked.Exchange(ref _key, null) is not null;
        if (!hasTakenKey)
        {
            throw new InputException("This link has been used.");
        }

        try
        {
            return await accounts.CreateAdministratorAsync(name, password);
        }
        catch
        {
            // The link stays good for another try, such as with a longer password.
            _key = key;
            throw;
        }
    }
}
