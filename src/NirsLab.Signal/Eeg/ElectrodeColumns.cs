namespace NirsLab.Signal.Eeg;

/// <summary>Finds the channels of an EEG stream by label, in any letter case.</summary>
internal static class ElectrodeColumns
{
    private static readonly string[] OffScalpMarks = ["EOG", "ECG", "EKG", "EMG"];
    private static readonly string[] Frontopolar = ["Fp1", "Fpz", "Fp2", "AFp1", "AFp2"];

    /// <summary>Returns the columns that have these labels.</summary>
    /// <param name="labels">
    /// The labels, joined by <c>+</c>, since commas separate settings and a label may hold a space.
    /// </param>
    /// <param name="refuse">Makes the refusal for a label that the stream lacks.</param>
    public static int[] Named(StreamInfo stream, string labels, Func<string, InputException> refuse)
    {
        var columns = new List<int>();
        foreach (var label in labels.Split('+', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))
        {
            var matches = Where(stream, name => name.Equals(label, StringComparison.OrdinalIgnoreCase));
            if (matches.Length == 0)
            {
                var names = string.Join(", ", stream.Channels.Select(channel => channel.Name));
                throw refuse($"names '{label}', but the channels are {names}. Join several with +.");
            }

            columns.Add(matches[0]);
        }

        return [.. columns.Distinct()];
    }

    public static int[] OnScalp(StreamInfo stream) =>
        Where(stream, name => !OffScalpMarks.Any(mark => name.Contains(mark, StringComparison.OrdinalIgnoreCase)));

    /// <summary>Returns the EOG channels, or else the frontopolar ones.</summary>
    public static int[] AtEyes(StreamInfo stream)
    {
        var eog = Where(stream, name => name.Contains("EOG", StringComparison.OrdinalIgnoreCase));
        if (eog.Length > 0)
        {
            return eog;
        }

        return Where(stream, name => Frontopolar.Contains(name, StringComparer.OrdinalIgnoreCase));
    }

    private static int[] Where(StreamInfo stream, Func<string, bool> matchesName) =>
        [.. Enumerable.Range(0, stream.Channels.Count).Where(column => matchesName(stream.Channels[column].Name))];
}
