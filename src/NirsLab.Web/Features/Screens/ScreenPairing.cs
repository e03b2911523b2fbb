using System.Collections.Concurrent;
using System.Security.Cryptography;
using Microsoft.EntityFrameworkCore;
using NirsLab.Web.Cli;
using NirsLab.Web.Features.Live;

namespace NirsLab.Web.Features.Screens;

/// <summary>Trades a short-lived code, good for one use, for a lasting token. A rig has one screen: pairing another replaces it.</summary>
internal sealed class ScreenPairing(LabFolder folder, LiveService live, TimeProvider time)
{
    public const int CodeMinutes = 5;

    // No letters or digits that are mistaken for each other.
    private const string Alphabet = "ABCDEFGHJKMNPQRSTUVWXYZ23456789";

    private readonly ConcurrentDictionary<int, Offer> _offers = new();
    private readonly ConcurrentDictionary<int, CancellationTokenSource> _pairings = new();

    public async Task<string> OfferCodeAsync(Caller caller, int rigId)
    {
        var rig = await live.RequireRigAsync(caller, rigId);
        var code = RandomNumberGenerator.GetString(Alphabet, 8);
        _offers[rigId] = new Offer(code, time.GetUtcNow().AddMinutes(CodeMinutes), caller, rig.Name);
        return $"{code[..4]}-{code[4..]}";
    }

    /// <summary>Null once the rig's code has been used.</summary>
    public TimeSpan? TimeLeft(int rigId) => _offers.GetValueOrDefault(rigId)?.Expires - time.GetUtcNow();

    public async Task<string> RedeemAsync(string? typed)
    {
        var code = string.Concat((typed ?? "").Where(char.IsLetterOrDigit)).ToUpperInvariant();
        var offer = _offers.FirstOrDefault(entry =>
            Secret.Matches(entry.Value.Code, code) && entry.Value.Expires > time.GetUtcNow()
        );
        if (offer.Value is null || !_offers.TryRemove(offer))
        {
            throw new InputException("This code is wrong, used or expired. Ask the operator for a new one.");
        }

        var token = Secret.Create();
        await ReplaceAsync(offer.Key, Secret.Hash(token));
        await folder.AuditAsync(
            offer.Value.By,
            AuditAction.Changed,
            null,
            $"Rig {offer.Value.RigName}: subject screen paired"
        );
        return token;
    }

    public async Task UnpairAsync(Caller caller, int rigId)
    {
        var rig = await live.RequireRigAsync(caller, rigId);
        await ReplaceAsync(rigId, null);
        await folder.AuditAsync(caller, AuditAction.Changed, null, $"Rig {rig.Name}: subject screen unpaired");
    }

    public async Task<int?> RigOfAsync(string token)
    {
        var hash = Secret.Hash(token);
        await using var catalog = folder.OpenCatalog();
        return await catalog
            .Rigs.Where(rig => rig.ScreenTokenHash == hash)
            .Select(rig => (int?)rig.Id)
            .SingleOrDefaultAsync();
    }

    /// <summary>Fires when the rig's present screen stops being its screen.</summary>
    public CancellationToken Unpaired(int rigId) => _pairings.GetOrAdd(rigId, _ => new CancellationTokenSource()).Token;

    private async Task ReplaceAsync(int rigId, string? tokenHash)
    {
        await using var catalog = folder.OpenCatalog();
        await catalog
            .Rigs.Where(rig => rig.Id == rigId)
            .ExecuteUpdateAsync(line => line.SetProperty(rig => rig.ScreenTokenHash, tokenHash));
        if (_pairings.TryRemove(rigId, out var earlier))
        {
            await earlier.CancelAsync();
        }
    }

    private sealed record Offer(string Code, DateTimeOffset Expires, Caller By, string RigName);
}
