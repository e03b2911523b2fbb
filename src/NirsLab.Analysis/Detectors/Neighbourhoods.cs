namespace NirsLab.Analysis.Detectors;

/// <summary>Each pair together with those that share its source or detector. They see adjoining cortex, and finding them needs no positions.</summary>
internal sealed class Neighbourhoods(OptodePair[] pairs)
{
    private readonly int[][] _members =
    [
        .. pairs.Select(centre =>
            Enumerable
                .Range(0, pairs.Length)
                .Where(index => pairs[index].Source == centre.Source || pairs[index].Detector == centre.Detector)
                .ToArray()
        ),
    ];

    private readonly double[] _gathered = new double[pairs.Length];

    public int PairCount => pairs.Length;

    /// <summary>The highest of the neighbourhoods' medians, which one loose pair cannot carry as it would a mean. NaN if no pair has a value.</summary>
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
}
