using NirsLab.Analysis.Responses;

namespace NirsLab.Analysis.Sessions;

/// <summary>One condition's block average over some pairs, with the map of its response.</summary>
/// <param name="Map">The mean HbO response of every pair, by the pair's name.</param>
public sealed record ResponseSummary(
    string Condition,
    BlockAverage Average,
    IReadOnlyList<OptodePair> Pairs,
    ResponseCurve Hbo,
    ResponseCurve Hbr,
    Dictionary<string, double> Map,
    string Unit
)
{
    private const int DefaultPairCount = 3;

    /// <summary>Averages a condition's trials.</summary>
    /// <param name="chosen">The names of the pairs to average over, or null for those that respond most.</param>
    public static ResponseSummary Of(PreparedSession session, string condition, IReadOnlyList<string>? chosen)
    {
        var average = session.Average(condition);
        var allPairs = session.RequireHemoglobin().Info.Pairs();
        var pairs = chosen is null ? StrongestPairs(session, average) : PairsNamed(session, chosen);
        var map = allPairs.ToDictionary(pair => $"{pair}", pair => average.MeanResponse(pair, Chromophore.Hbo));
        var hbo = average.Curve(pairs, Chromophore.Hbo);
        var hbr = average.Curve(pairs, Chromophore.Hbr);
        return new ResponseSummary(condition, average, pairs, hbo, hbr, map, session.Unit);
    }

    /// <summary>Returns those of the session's pairs that are named, in the montage's order.</summary>
    public static IReadOnlyList<OptodePair> PairsNamed(PreparedSession session, IReadOnlyList<string> names) =>
        [.. session.RequireHemoglobin().Info.Pairs().Where(pair => names.Contains($"{pair}"))];

    /// <summary>
    /// Returns the first few usable pairs, long ones before short, for when there is no response to choose by.
    /// </summary>
    public static IReadOnlyList<OptodePair> FirstPairs(PreparedSession session)
    {
        var usable = session.RequireHemoglobin().Info.Pairs().Where(pair => !session.Excluded.Contains($"{pair}"));
        return [.. usable.OrderBy(session.Recording.Montage.IsShort).Take(DefaultPairCount)];
    }

    /// <summary>Finds the highest mean HbO from the onset on, or returns null if no chosen pair has a signal.</summary>
    public (double Seconds, double Value)? HboPeak()
    {
        (double Seconds, double Value)? peak = null;
        foreach (var (seconds, value) in Hbo.TimesSeconds.Zip(Hbo.Mean))
        {
            if (seconds >= 0 && double.IsFinite(value) && (peak is null || value > peak.Value.Value))
            {
                peak = (seconds, value);
            }
        }

        return peak;
    }

    private static IReadOnlyList<OptodePair> StrongestPairs(PreparedSession session, BlockAverage average)
    {
        var strongest = average.Strongest(session.Recording.Montage, DefaultPairCount);
        return strongest.Count > 0 ? strongest : FirstPairs(session);
    }
}
