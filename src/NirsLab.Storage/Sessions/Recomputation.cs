namespace NirsLab.Storage.Sessions;

/// <summary>A session's decoder run again on its stored samples, masks and cues.</summary>
/// <param name="Same">How many of the stored decisions came out again with every bit the same.</param>
/// <param name="FirstDifferenceSeconds">Null if there is none.</param>
internal sealed record Recomputation(int Stored, int Recomputed, int Same, double? FirstDifferenceSeconds)
{
    public static Recomputation Of(SessionReader reader, CancellationToken cancellation)
    {
        var header = reader.Header;
        var stored = reader.DecoderDecisions();
        var use = header.Decoder ?? throw new InputException("This session ran no trained decoder.");

        // The cues as the decoder was told them. Their markers hold the measured onsets, which came later.
        List<Marker> cues =
        [
            .. stored
                .Where(decision => !decision.IsSliding)
                .Select(decision => new Marker(decision.CueSeconds, 0, decision.CueLabel!))
                .Distinct()
                .OrderBy(cue => cue.OnsetSeconds),
        ];
        var again = use.Decoder.DecideOn(
            reader.ReadRecording() with
            {
                Markers = cues,
            },
            reader.Masks(),
            header.AgeYears,
            use.StepSeconds,
            cancellation
        );

        // JSON holds each number's shortest exact digits, so equal text is equal bits.
        var before = stored.Select(StoredJson.Write).ToHashSet();
        var after = again.Select(StoredJson.Write).ToHashSet();
        var different = stored
            .Where(decision => !after.Contains(StoredJson.Write(decision)))
            .Concat(again.Where(decision => !before.Contains(StoredJson.Write(decision))));
        return new Recomputation(
            stored.Count,
            again.Count,
            before.Count(after.Contains),
            different.Min(decision => (double?)decision.Seconds)
        );
    }
}
