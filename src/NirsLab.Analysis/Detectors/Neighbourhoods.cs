namespace NirsLab.Analysis.Detectors;

/// <summary>
/// Groups each pair with those that share its source or detector. They see adjoining cortex, and finding them needs no
/// positions.
/// </summary>
internal sealed class Neighbourhoods(OptodePair[] pairs)
{
    private readonly int[][] _members = Array.ConvertAll(pairs, centre => NeighboursOf(centre, pairs));

    private readonly double[] _gathered = new double[pairs.Length];

    public int PairCount => pairs.Length;

    /// <summary>
    /// Returns the highest of the neighbourhoods' medians. Unlike a mean, a median cannot be dominated by one loose
    /// pair. Returns NaN if no pair has a value.
    /// </summary>
    public double Highest(ReadOnlySpan<double> valuePerPair)
    {
        var highest = double.NaN;
        foreach (var members in _members)
        {
            for (var index = 0; index < members.Length; index++)
            {
                _gathered[index] = valuePerPair[members[index]];
            }

            highest = double.MaxNumber(highest, FiniteMedian.Of(_gathered.AsSpan(0, members.Length)));
        }

        return highest;
    }

    private static int[] NeighboursOf(OptodePair centre, OptodePair[] pairs)
    {
        bool SharesOptode(int index) =>
            pairs[index].Source == centre.Source || pairs[index].Detector == centre.Detector;

        return [.. Enumerable.Range(0, pairs.Length).Where(SharesOptode)];
    }
}
