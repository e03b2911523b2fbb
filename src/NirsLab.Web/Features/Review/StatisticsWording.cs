using NirsLab.Analysis.Eeg;
using NirsLab.Analysis.Responses;

namespace NirsLab.Web.Features.Review;

internal static class StatisticsWording
{
    public static bool IsSignificant(GlmEstimate estimate) => estimate.Q < 0.05;

    public static string Probability(double probability) => probability < 0.001 ? "< 0.001" : $"{probability:0.000}";

    /// <summary>Never so low that noise looks like a finding.</summary>
    public static double ScaleOf(IEnumerable<GlmEstimate> estimates) =>
        estimates.Select(estimate => Math.Abs(estimate.T)).Where(double.IsFinite).Append(5).Max();

    public static string Of(IReadOnlyList<GlmEstimate> estimates)
    {
        var hbo = estimates
            .Where(estimate => estimate.Channel.Chromophore == Chromophore.Hbo && double.IsFinite(estimate.T))
            .ToList();
        var rising = hbo.Count(estimate => IsSignificant(estimate) && estimate.T > 0);
        var falling = hbo.Count(estimate => IsSignificant(estimate) && estimate.T < 0);
        if (hbo.MaxBy(estimate => Math.Abs(estimate.T)) is not { } peak)
        {
            return "No pair could be fitted.";
        }

        if (rising + falling == 0)
        {
            return $"None of the {hbo.Count} pairs shows a change of HbO at a false discovery rate of 5%.";
        }

        return $"At a false discovery rate of 5%, HbO is higher in {rising} of {hbo.Count} pairs and lower in {falling}. The strongest is {peak.Channel.Pair}, with t = {peak.T:0.0}.";
    }

    /// <summary>Of the whole head and each side: for the light, the EEG, or both with their distance.</summary>
    public static string Centres(SessionAnalysis analysis, BlockAverage? average, EegResponses? eeg)
    {
        var montage = analysis.Recording.Montage;
        var responses = average is null
            ? []
            : analysis
                .Hemoglobin!.Info.Pairs()
                .Where(pair => !montage.IsShort(pair))
                .ToDictionary(pair => pair, pair => average.MeanResponse(pair, Chromophore.Hbo));
        var drops = eeg?.Electrodes.Index()
            .ToDictionary(electrode => electrode.Item, electrode => eeg.MuChange(electrode.Index))
            ?? [];
        static string? At(string what, Point3? centre) =>
            centre is var (x, y, z) ? $"{what} ({x:0}, {y:0}, {z:0})" : null;
        var parts =
            from side in Enum.GetValues<Hemisphere>()
            let light = CentreOfGravity.OfPairs(montage, responses, side)
            let rhythm = CentreOfGravity.OfElectrodes(montage, drops, side)
            where light is not null || rhythm is not null
            let apart = light is { } one
            && rhythm is { } other
            && montage.Electrodes.Count > 0
            && analysis.Layout?.IsHead == true
                ? $"{one.DistanceTo(other):0} mm apart"
                : null
            select $"{(side == Hemisphere.Both ? "whole head" : $"{side} side".ToLowerInvariant())}: {string.Join(", ", new[] { At("HbO", light), At("mu rhythm", rhythm), apart }.OfType<string>())}";
        return string.Join("; ", parts) is { Length: > 0 } text
            ? $"Centre of gravity, in the montage's millimetres, {text}."
            : "There is no centre of gravity, for want of positions or of a response.";
    }
}
