using System.Globalization;

namespace NirsLab.Formats.Edf;

/// <summary>Turns the trigger codes of a status channel into markers.</summary>
internal static class StatusChannel
{
    // Only the low 16 bits are triggers. BioSemi reports its speed, battery and electrode contact in the higher ones.
    private const int TriggerBits = 0xFFFF;

    // A channel holds codes if it changes at most this often, or at most once in this many samples.
    private const int AlwaysAllowedChanges = 100;
    private const int MinSamplesPerChange = 4;

    public static bool IsStatus(EdfSignal signal) => signal.Label.ToUpperInvariant() is "STATUS" or "TRIGGER";

    /// <summary>
    /// Returns a marker for each code, or null if the channel changes too often to hold trigger codes.
    /// </summary>
    public static List<Marker>? Markers(
        SampleFile file,
        EdfHeader header,
        EdfAnnotations annotations,
        EdfSignal signal,
        List<string> notices
    )
    {
        // BDF headers give this channel the electrodes' scale, which means nothing for bits.
        var codes = header.BytesPerSample == EdfHeader.BdfSampleBytes ? signal with { Scale = null } : signal;
        var samples = new EdfSamples(file, header, [(codes, Factor: 1)], HasMissing: false);
        var axis = new EdfTimeAxis(header, annotations, signal.SamplesPerRecord, note: null);
        var times = axis.Times(0);
        var changes = new List<(double Seconds, int Code)>();

        // The resting code ends up with the bits that are set in every sample.
        var restingCode = TriggerBits;
        foreach (var block in samples.Blocks(axis.Ranges(), times))
        {
            for (var sample = 0; sample < block.SampleCount; sample++)
            {
                var code = (int)Math.Round(block.Values[sample]) & TriggerBits;
                if (changes.Count == 0 || changes[^1].Code != code)
                {
                    changes.Add((block.TimesSeconds[sample], code));
                    restingCode &= code;
                }
            }

            if (changes.Count > Math.Max(AlwaysAllowedChanges, times.Length / MinSamplesPerChange))
            {
                return null;
            }
        }

        // Inputs with nothing connected stay high, so the level between triggers need not be 0.
        if (changes[0].Code != 0)
        {
            notices.Add(
                changes[0].Code == restingCode
                    ? $"The channel {signal.Label} rests at {restingCode}, which was not taken for a marker."
                    : $"The channel {signal.Label} already shows {changes[0].Code} at the first sample. "
                        + "Its onset is unknown, so it is no marker."
            );
        }

        return
        [
            .. changes
                .Skip(1)
                .Where(change => change.Code != restingCode)
                .Select(change => new Marker(change.Seconds, 0, change.Code.ToString(CultureInfo.InvariantCulture))),
        ];
    }
}
