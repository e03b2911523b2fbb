using NirsLab.Analysis.Responses;
using NirsLab.Web.Shell;

namespace NirsLab.Web.Features.Review;

/// <summary>One condition's average over some pairs, with its map and a sentence on it.</summary>
internal sealed record ResponseSummary(
    string Condition,
    BlockAverage Average,
    IReadOnlyList<OptodePair> Pairs,
    ResponseCurve Hbo,
    ResponseCurve Hbr,
    Dictionary<string, double> Map,
    string Unit
)
{
    public const string Flattery = "the strongest, picked from these same trials, which flatters the curve";
    private const int PairsAtFirst = 3;

    public string MapCaption =>
        $"Mean HbO, {Average.ResponseWindow.FromSeconds:0.#}–{Average.ResponseWindow.ToSeconds:0.#} s after onset";

    /// <param name="chosen">Null for the strongest.</param>
    public static ResponseSummary Of(SessionAnalysis analysis, string condition, IReadOnlyList<string>? chosen)
    {
        var average = analysis.Average(condition);
        var all = analysis.RequireHemoglobin().Info.Pairs();
        var pairs =
            chosen is not null ? [.. all.Where(pair => chosen.Contains($"{pair}"))]
            : average.Strongest(analysis.Recording.Montage, PairsAtFirst) is [_, ..] strongest ? strongest
            : FirstPairs(analysis);
        var map = all.ToDictionary(pair => $"{pair}", pair => average.MeanResponse(pair, Chromophore.Hbo));
        return new(
            condition,
            average,
            pairs,
            average.Curve(pairs, Chromophore.Hbo),
            average.Curve(pairs, Chromophore.Hbr),
            map,
            analysis.Unit
        );
    }

    public static IReadOnlyList<OptodePair> FirstPairs(SessionAnalysis analysis) =>
        [
            .. analysis
                .RequireHemoglobin()
                .Info.Pairs()
                .Where(pair => !analysis.Excluded.Contains($"{pair}"))
                .OrderBy(analysis.Recording.Montage.IsShort)
                .Take(PairsAtFirst),
        ];

    /// <param name="markerCount">Of its label in the session, with those that may not be analysed.</param>
    public string Sentence(int markerCount)
    {
        var afterOnset = Hbo
            .TimesSeconds.Zip(Hbo.Mean)
            .Where(point => point.First >= 0 && double.IsFinite(point.Second))
            .ToList();
        if (afterOnset.Count == 0)
        {
            return "Choose at least one channel that has a signal.";
        }

        var (seconds, peak) = afterOnset.MaxBy(point => point.Second);
        return $"Mean HbO peaks at {peak:0.00} {Unit}, {seconds:0.0} s after onset, over {Wording.Count(Average.TrialCount, "trial")}."
            + (
                Average.TrialCount >= ReviewFigures.FewestTrialsForBands
                    ? " Bands are 95% intervals across trials."
                    : " That is too few for an interval."
            )
            + (
                markerCount > Average.TrialCount
                    ? $" Left out as cut short, incomplete or marked bad: {Wording.Count(markerCount - Average.TrialCount, "trial")}."
                    : ""
            );
    }
}
