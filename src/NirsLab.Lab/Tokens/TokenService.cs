using Microsoft.EntityFrameworkCore;
using NirsLab.Lab.Audit;

namespace NirsLab.Lab.Tokens;

/// <summary>Keeps each user's personal tokens, with which their scripts call the API.</summary>
public sealed class TokenService(LabFolder folder, TimeProvider time)
{
    // The prefix makes a leaked token recognisable.
    private const string Prefix = "nirslab_";
    private const int MaxNameLength = 60;

    // A script that polls would otherwise write to the catalog with every call.
    private static readonly TimeSpan LastUsedPrecision = TimeSpan.FromMinutes(1);

    public async Task<List<PersonalToken>> ListAsync(Caller caller)
    {
        await using var catalog = folder.OpenCatalog();
        return await catalog
            .Tokens.AsNoTracking()
            .Where(token => token.UserId == caller.Id)
            .OrderBy(token => token.Id)
            .ToListAsync();
    }

    /// <summary>Makes a token and returns it. Only its hash is stored, so it cannot be seen again.</summary>
    public async Task<string> CreateAsync(Caller caller, string name)
    {
        var secret = Prefix + Secret.Create();
        await using var catalog = folder.OpenCatalog();
        var token = new PersonalToken
        {
            UserId = caller.Id,
            Name = TypedText.Required(name, "token's name", MaxNameLength),
            Hash = Secret.Hash(secret),
            CreatedUtc = time.GetUtcNow().UtcDateTime,
        };
        catalog.Tokens.Add(token);
        catalog.Audit(caller, AuditAction.Created, null, $"API token {token.Name}");
        await catalog.SaveUniqueAsync($"You already have a token named {token.Name}.");
        return secret;
    }

    public async Task RevokeAsync(Caller caller, int id)
    {
        await using var catalog = folder.OpenCatalog();
        var token = await catalog.Tokens.SingleOrDefaultAsync(candidate =>
            candidate.Id == id && candidate.UserId == caller.Id
        );
        if (token is null)
        {
            throw new InputException("You have no such token.");
        }

        catalog.Tokens.Remove(token);
        catalog.Audit(caller, AuditAction.Deleted, null, $"API token {token.Name}");
        await catalog.SaveChangesAsync();
    }

    /// <summary>
    /// Returns the token that a script has sent, and notes that it was used. Returns null if it is wrong or its owner's
    /// account is disabled.
    /// </summary>
    public async Task<PersonalToken?> UseAsync(string secret)
    {
        var hash = Secret.Hash(secret);
        await using var catalog = folder.OpenCatalog();
        var token = await catalog
            .Tokens.AsNoTracking()
            .SingleOrDefaultAsync(candidate => candidate.Hash == hash && !candidate.User!.IsDisabled);
        var nowUtc = time.GetUtcNow().UtcDateTime;
        if (token is null || nowUtc - token.LastUsedUtc < LastUsedPrecision)
        {
            return token;
        }

        await folder.TryWriteAsync(writable =>
            writable
                .Tokens.Where(row => row.Id == token.Id)
                .ExecuteUpdateAsync(row => row.SetProperty(used => used.LastUsedUtc, nowUtc))
        );
        return token;
    }
}
