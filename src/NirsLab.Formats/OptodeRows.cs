namespace NirsLab.Formats;

/// <summary>Lists optodes for formats in which an optode's number is its row in a table.</summary>
internal static class OptodeRows
{
    /// <summary>This is the highest optode number, since a corrupt one would otherwise make a huge table.</summary>
    public const int MaxNumber = 100_000;

    /// <summary>Returns whether a value can be an optode's number.</summary>
    public static bool IsNumber(double value) => double.IsInteger(value) && value is >= 1 and <= MaxNumber;

    /// <summary>Returns an optode for every number up to the greatest that is known or used.</summary>
    public static Optode[] Of(IReadOnlyList<Optode> known, IEnumerable<int> used, string prefix)
    {
        int[] numbers = [.. known.Select(optode => optode.Index), .. used];
        if (!numbers.All(number => IsNumber(number)))
        {
            throw new InputException(
                $"The format needs optodes numbered from 1 to at most {MaxNumber}. Renumber the montage."
            );
        }

        var byNumber = known.ToLookup(optode => optode.Index);
        Optode Numbered(int number) => byNumber[number].FirstOrDefault() ?? Unplaced(prefix, number);
        return [.. Enumerable.Range(1, numbers.Max()).Select(Numbered)];
    }

    /// <summary>Returns an optode with a label such as <c>S1</c> and no position.</summary>
    public static Optode Unplaced(string prefix, int number) => new(number, $"{prefix}{number}", null, null);

    /// <summary>Returns x, y and z, which are NaN for an unknown position.</summary>
    public static double[] Coordinates(Point3? position) =>
        position is { } point ? [point.X, point.Y, point.Z] : [double.NaN, double.NaN, double.NaN];

    /// <summary>Returns x and y, which are NaN for an unknown position.</summary>
    public static double[] Coordinates(Point2? position) =>
        position is { } point ? [point.X, point.Y] : [double.NaN, double.NaN];
}
