using NirsLab.Analysis.Decoding;

namespace NirsLab.Analysis.Sessions;

/// <summary>The outcome of running a session's decoder again on its stored samples, masks and cues.</summary>
/// <param name="Same">How many of the stored decisions came out again with every bit the same.</param>
/// <param name="FirstDifferenceSeconds">The time of the first decision that differs, or null if none does.</param>
public sealed record Recomputation(int Stored, int Recomputed, int Same, double? FirstDifferenceSeconds)
{
    /// <summary>
    /// Returns the cues as the live decoder was told them. The session's markers would not do, since they hold the
    /// measured onsets, which came later.
    /// </summary>
    public static IReadOnlyList<Marker> CuesOf(IEnumerable<DecoderDecision> stored)
    {
        var onTrials = stored.Where(decision => !decision.IsSliding);
        var cues = onTrials.Select(decision => new Marker(decision.CueSeconds, 0, decision.CueLabel!));
        return [.. cues.Distinct().OrderBy(cue => cue.OnsetSeconds)];
    }

    public static Recomputation Compare(
        IReadOnlyList<DecoderDecision> stored,
        IReadOnlyList<DecoderDecision> recomputed
    )
    {
        // JSON holds each number's shortest exact digits, so equal text means equal bits.
        var storedTexts = stored.Select(StoredJson.Write).ToHashSet();
        var recomputedTexts = recomputed.Select(StoredJson.Write).ToHashSet();

        var onlyStored = stored.Where(decision => !recomputedTexts.Contains(StoredJson.Write(decision)));
        var onlyRecomputed = recomputed.Where(decision => !storedTexts.Contains(StoredJson.Write(decision)));
        var firstDifferenceSeconds = onlyStored.Concat(onlyRecomputed).Min(decision => (double?)decision.Seconds);
        var sameCount = storedTexts.Count(recomputedTexts.Contains);
        return new Recomputation(stored.Count, recomputed.Count, sameCount, firstDifferenceSeconds);
    }
}
