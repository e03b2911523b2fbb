using System.Collections.Concurrent;
using System.Security.Cryptography;
using Microsoft.EntityFrameworkCore;
using NirsLab.Lab.Audit;
using NirsLab.Lab.Live;

namespace NirsLab.Lab.Screens;

/// <summary>
/// Pairs a subject screen with a rig, by a short-lived, one-time code, for which the screen gets a lasting token. A rig
/// has one
/// screen, so pairing another replaces it.
/// </summary>
public sealed class ScreenPairing(LabFolder folder, LiveService live, TimeProvider time)
{
    public const int CodeMinutes = 5;

    // Letters and digits that are easily confused, such as O and 0, are left out.
    private const string Alphabet = "ABCDEFGHJKMNPQRSTUVWXYZ23456789";
    private const int GroupLength = 4;

    private readonly ConcurrentDictionary<int, Offer> _offersByRig = new();
    private readonly ConcurrentDictionary<int, string> _usedCodesByRig = new();
    private readonly ConcurrentDictionary<int, CancellationTokenSource> _pairingsByRig = new();

    /// <summary>Returns a new code to type at the screen, such as ABCD-2345.</summary>
    public async Task<string> OfferCodeAsync(Caller caller, int rigId)
    {
        var rig = await live.RequireRigAsync(caller, rigId);
        var code = RandomNumberGenerator.GetString(Alphabet, 2 * GroupLength);
        _offersByRig[rigId] = new Offer(code, time.GetUtcNow().AddMinutes(CodeMinutes), caller, rig.Name);
        return $"{code[..GroupLength]}-{code[GroupLength..]}";
    }

    /// <summary>Returns how long a code still works, or null once it has been used or replaced.</summary>
    public TimeSpan? TimeLeft(int rigId, string code)
    {
        var offer = _offersByRig.GetValueOrDefault(rigId);
        return offer?.Code == Normalize(code) ? offer.Expires - time.GetUtcNow() : null;
    }

    /// <summary>Returns whether a code is the one with which the rig's screen was last paired.</summary>
    public bool WasUsed(int rigId, string code) => _usedCodesByRig.GetValueOrDefault(rigId) == Normalize(code);

    /// <summary>Pairs the screen at which a code was typed, and returns the screen's token.</summary>
    public async Task<string> RedeemAsync(string? typed)
    {
        var code = Normalize(typed ?? "");
        var entry = _offersByRig.FirstOrDefault(candidate => Accepts(candidate.Value, code));
        var (rigId, offer) = entry;
        if (offer is null || !_offersByRig.TryRemove(entry))
        {
            throw new InputException("This code is wrong, used or expired. Ask the operator for a new one.");
        }

        _usedCodesByRig[rigId] = code;
        var token = Secret.Create();
        await ReplaceScreenAsync(rigId, Secret.Hash(token));
        await folder.AuditAsync(
            offer.OfferedBy,
            AuditAction.Changed,
            null,
            $"Rig {offer.RigName}: subject screen paired"
        );
        return token;
    }

    public async Task UnpairAsync(Caller caller, int rigId)
    {
        var rig = await live.RequireRigAsync(caller, rigId);
        await ReplaceScreenAsync(rigId, tokenHash: null);
        await folder.AuditAsync(caller, AuditAction.Changed, null, $"Rig {rig.Name}: subject screen unpaired");
    }

    /// <summary>Returns the id of the rig whose screen holds this token, or null if none does.</summary>
    public async Task<int?> RigOfAsync(string token)
    {
        var hash = Secret.Hash(token);
        await using var catalog = folder.OpenCatalog();
        return await catalog
            .Rigs.Where(rig => rig.ScreenTokenHash == hash)
            .Select(rig => (int?)rig.Id)
            .SingleOrDefaultAsync();
    }

    /// <summary>Returns a token that is cancelled when the rig's present screen is unpaired or replaced.</summary>
    public CancellationToken Unpaired(int rigId) =>
        _pairingsByRig.GetOrAdd(rigId, _ => new CancellationTokenSource()).Token;

    private static string Normalize(string typed) =>
        string.Concat(typed.Where(char.IsLetterOrDigit)).ToUpperInvariant();

    private bool Accepts(Offer offer, string code) =>
        Secret.Matches(offer.Code, code) && offer.Expires > time.GetUtcNow();

    private async Task ReplaceScreenAsync(int rigId, string? tokenHash)
    {
        await using var catalog = folder.OpenCatalog();
        await catalog
            .Rigs.Where(rig => rig.Id == rigId)
            .ExecuteUpdateAsync(row => row.SetProperty(rig => rig.ScreenTokenHash, tokenHash));
        if (_pairingsByRig.TryRemove(rigId, out var earlierPairing))
        {
            await earlierPairing.CancelAsync();
        }
    }

    private sealed record Offer(string Code, DateTimeOffset Expires, Caller OfferedBy, string RigName);
}
