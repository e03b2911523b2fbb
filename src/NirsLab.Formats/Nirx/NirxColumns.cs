namespace NirsLab.Formats.Nirx;

/// <summary>
/// Finds the pairs that were measured, and their columns. NIRStar stores every source with every detector; Aurora
/// stores only the channels.
/// </summary>
internal static class NirxColumns
{
    /// <summary>Returns each measured pair with its column in the signal files.</summary>
    /// <param name="planned">The channels of the probe file, if there is one.</param>
    public static (OptodePair Pair, int Column)[] Choose(
        NirxHeader header,
        IReadOnlyList<OptodePair> planned,
        int columnCount,
        List<string> notices
    )
    {
        var masked = header.MaskedPairs();
        var stored = StoredColumns(header, masked, columnCount).DistinctBy(entry => entry.Pair).ToArray();

        // If the header masks nothing, only the probe file says which pairs are real channels.
        var wanted = masked.Length > 0 ? masked.ToHashSet() : [.. stored.Select(entry => entry.Pair)];
        var isUnmasked =
            wanted.Count == stored.Length
            && stored.Length == HeaderCount(header, "Sources") * HeaderCount(header, "Detectors");
        if (isUnmasked && planned.Count > 0 && planned.Count < wanted.Count && wanted.IsSupersetOf(planned))
        {
            notices.Add(
                $"The header masks no pair, so the {planned.Count} channels of the probe file were read, "
                    + $"of {wanted.Count} stored pairs."
            );
            wanted = [.. planned];
        }

        var chosen = stored.Where(entry => wanted.Contains(entry.Pair)).ToArray();
        if (chosen.Length == 0 || chosen.Length != wanted.Count)
        {
            throw new InputException(
                "Its header's channel mask does not fit its list of columns. Copy the recording again."
            );
        }

        return chosen;
    }

    private static IEnumerable<(OptodePair Pair, int Column)> StoredColumns(
        NirxHeader header,
        OptodePair[] masked,
        int columnCount
    )
    {
        var keyed = header.KeyedColumns();
        var listed = header.ListedPairs();
        var keyedColumns = keyed.Select(entry => entry.Column).Order();
        if (keyed.Length == columnCount && keyedColumns.SequenceEqual(Enumerable.Range(0, columnCount)))
        {
            return keyed;
        }

        if (listed.Length == columnCount)
        {
            return listed.Select((pair, column) => (pair, column));
        }

        var detectors = (int)HeaderCount(header, "Detectors");
        if (HeaderCount(header, "Sources") * detectors == columnCount)
        {
            OptodePair PairOf(int column) => new((column / detectors) + 1, (column % detectors) + 1);
            return Enumerable.Range(0, columnCount).Select(column => (PairOf(column), column));
        }

        if (masked.Length != columnCount)
        {
            throw new InputException(
                $"Its signal has {columnCount} columns, which is not what its header describes. "
                    + "One of them is damaged or cut short. Copy the recording again."
            );
        }

        return masked.Select((pair, column) => (pair, column));
    }

    private static long HeaderCount(NirxHeader header, string key) =>
        FieldText.Number(header.Text(key)) is { } count && OptodeRows.IsNumber(count) ? (long)count : 0;
}
