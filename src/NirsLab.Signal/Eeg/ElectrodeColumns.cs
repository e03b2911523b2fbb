namespace NirsLab.Signal.Eeg;

/// <summary>Finds the channels of an EEG stream by label, in any letter case.</summary>
internal static class ElectrodeColumns
{
    private static readonly string[] OffScalpMarks = ["EOG", "ECG", "EKG", "EMG"];
    private static readonly string[] Frontopolar = ["Fp1", "Fpz", "Fp2", "AFp1", "AFp2"];

    /// <param name="labels">Joined by <c>+</c>, since commas part settings and a label may hold a space.</param>
    /// <param name="unknown">Makes the refusal for a label that the stream lacks.</param>
    public static int[] Named(StreamInfo stream, string labels, Func<string, InputException> unknown) =>
        [
            .. labels
                .Split('+', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                .Select(label =>
                    Where(stream, name => name.Equals(label, StringComparison.OrdinalIgnoreCase)) is [var column, ..]
                        ? column
                        : throw unknown(
                            $"names '{label}', but the channels are {string.Join(", ", stream.Channels.Select(channel => channel.Name))}. Join several with +."
                        )
                )
                .Distinct(),
        ];

    public static int[] OnScalp(StreamInfo stream) =>
        Where(stream, name => !OffScalpMarks.Any(mark => name.Contains(mark, StringComparison.OrdinalIgnoreCase)));

    /// <summary>The EOG channels, or else the frontopolar ones.</summary>
    public static int[] AtEyes(StreamInfo stream) =>
        Where(stream, name => name.Contains("EOG", StringComparison.OrdinalIgnoreCase)) is { Length: > 0 } eog
            ? eog
            : Where(stream, name => Frontopolar.Contains(name, StringComparer.OrdinalIgnoreCase));

    private static int[] Where(StreamInfo stream, Func<string, bool> suits) =>
        [.. Enumerable.Range(0, stream.Channels.Count).Where(column => suits(stream.Channels[column].Name))];
}
