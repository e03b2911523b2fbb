using Microsoft.EntityFrameworkCore;
using NirsLab.Lab.Audit;

namespace NirsLab.Lab.Tokens;

/// <summary>Keeps each user's personal tokens, with which their scripts call the API.</summary>
public sealed class TokenService(LabFolder folder, TimeProvider time)
{
    // The prefix makes a leaked token recognisable.
    private const string Prefix = "nirslab_";
    private const int MaxNameLength = 60;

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
    /// Returns the id of the user whom a token belongs to, or null if it is wrong or their account is disabled.
    /// </summary>
    public async Task<string?> OwnerOfAsync(string secret)
    {
        var hash = Secret.Hash(secret);
        await using var catalog = folder.OpenCatalog();
        return await catalog
            .Tokens.Where(token => token.Hash == hash && !token.User!.IsDisabled)
            .Select(token => token.UserId)
            .SingleOrDefaultAsync();
    }
}
