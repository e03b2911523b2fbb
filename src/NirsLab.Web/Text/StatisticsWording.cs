using NirsLab.Analysis.Groups;
using NirsLab.Analysis.Responses;
using NirsLab.Analysis.Sessions;

namespace NirsLab.Web.Text;

/// <summary>Puts a session's GLM and centres of gravity into words.</summary>
internal static class StatisticsWording
{
    private const double MinShownProbability = 0.001;

    // A map's colour scale reaches at least this t, so that noise does not look like a finding.
    private const double MinMapScaleT = 5;

    public static bool IsSignificant(GlmEstimate estimate) => estimate.Q < GroupMap.FalseDiscoveryRate;

    public static string Probability(double probability) =>
        probability < MinShownProbability ? $"< {MinShownProbability}" : $"{probability:0.000}";

    /// <summary>Returns the t at the end of the colour scale for a map of these estimates.</summary>
    public static double ScaleOf(IEnumerable<GlmEstimate> estimates) =>
        estimates.Select(estimate => Math.Abs(estimate.T)).Where(double.IsFinite).Append(MinMapScaleT).Max();

    /// <summary>Returns each estimate's t by the name of its pair, for a map of one chromophore.</summary>
    public static Dictionary<string, double> TByPair(IEnumerable<GlmEstimate> estimates) =>
        estimates.ToDictionary(estimate => $"{estimate.Channel.Pair}", estimate => estimate.T);

    public static List<string> SignificantPairs(IEnumerable<GlmEstimate> estimates) =>
        [.. estimates.Where(IsSignificant).Select(estimate => $"{estimate.Channel.Pair}")];

    /// <summary>Says in how many pairs HbO changes, and in which pair it changes most.</summary>
    public static string Of(IReadOnlyList<GlmEstimate> estimates)
    {
        var hbo = estimates
            .Where(estimate => estimate.Channel.Chromophore == Chromophore.Hbo && double.IsFinite(estimate.T))
            .ToList();
        if (hbo.MaxBy(estimate => Math.Abs(estimate.T)) is not { } strongest)
        {
            return "No pair could be fitted.";
        }

        var risingCount = hbo.Count(estimate => IsSignificant(estimate) && estimate.T > 0);
        var fallingCount = hbo.Count(estimate => IsSignificant(estimate) && estimate.T < 0);
        if (risingCount + fallingCount == 0)
        {
            return $"None of the {hbo.Count} pairs shows a change of HbO at a false discovery rate of 5%.";
        }

        return $"At a false discovery rate of 5%, HbO is higher in {risingCount} of {hbo.Count} pairs "
            + $"and lower in {fallingCount}. The strongest is {strongest.Channel.Pair}, with t = {strongest.T:0.0}.";
    }

    /// <summary>Says where the response is centred, on the whole head and on each side.</summary>
    public static string Centres(IReadOnlyList<ResponseCentre> centres)
    {
        if (centres.Count == 0)
        {
            return "There is no centre of gravity, for want of positions or of a response.";
        }

        return $"Centre of gravity, in the montage's millimetres, {string.Join("; ", centres.Select(Describe))}.";
    }

    private static string Describe(ResponseCentre centre)
    {
        var parts = new List<string>();
        if (centre.HboMm is { } hbo)
        {
            parts.Add($"HbO {Coordinates(hbo)}");
        }

        if (centre.MuRhythmMm is { } muRhythm)
        {
            parts.Add($"mu rhythm {Coordinates(muRhythm)}");
        }

        if (centre.DistanceMm is { } distanceMm)
        {
            parts.Add($"{distanceMm:0} mm apart");
        }

        var side = centre.Side == Hemisphere.Both ? "whole head" : $"{centre.Side} side".ToLowerInvariant();
        return $"{side}: {string.Join(", ", parts)}";
    }

    private static string Coordinates(Point3 point) => $"({point.X:0}, {point.Y:0}, {point.Z:0})";
}
