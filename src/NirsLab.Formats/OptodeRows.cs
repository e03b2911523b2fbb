namespace NirsLab.Formats;

/// <summary>For formats in which an optode's number is its row in a table.</summary>
internal static class OptodeRows
{
    /// <summary>A wild number would mean a huge table.</summary>
    public const int GreatestNumber = 100_000;

    public static bool IsNumber(double value) => double.IsInteger(value) && value is >= 1 and <= GreatestNumber;

    /// <summary>An optode for every number up to the greatest that is known or used.</summary>
    public static Optode[] Of(IReadOnlyList<Optode> known, IEnumerable<int> used, string prefix)
    {
        int[] numbers = [.. known.Select(optode => optode.Index), .. used];
        if (!numbers.All(number => IsNumber(number)))
        {
            throw new InputException(
                $"The format needs optodes numbered from 1 to at most {GreatestNumber}. Renumber the montage."
            );
        }

        var byNumber = known.ToLookup(optode => optode.Index);
        return
        [
            .. Enumerable
                .Range(1, numbers.Max())
                .Select(number =>
                    byNumber[number].FirstOrDefault() ?? new Optode(number, $"{prefix}{number}", null, null)
                ),
        ];
    }

    public static double[] Coordinates(Point3? position) =>
        position is { } point ? [point.X, point.Y, point.Z] : [double.NaN, double.NaN, double.NaN];

    public static double[] Coordinates(Point2? position) =>
        position is { } point ? [point.X, point.Y] : [double.NaN, double.NaN];
}
