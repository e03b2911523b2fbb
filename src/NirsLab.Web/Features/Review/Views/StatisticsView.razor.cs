using NirsLab.Analysis.Responses;
using NirsLab.Analysis.Sessions;
using NirsLab.Web.Charts;
using NirsLab.Web.Components;
using NirsLab.Web.Components.Forms;
using NirsLab.Web.Text;

namespace NirsLab.Web.Features.Review.Views;

/// <summary>The review tab that shows the GLM, every pair's block average, and the pairs that respond best.</summary>
public sealed partial class StatisticsView
{
    private const int MaxRanks = 8;

    private static readonly (Chromophore, string)[] Chromophores = [(Chromophore.Hbo, "HbO"), (Chromophore.Hbr, "HbR")];

    private static readonly (ResponseShape, string)[] ShapeOptions =
    [
        (ResponseShape.TwoGamma, "Two-gamma"),
        (ResponseShape.Gamma, "Gamma"),
        (ResponseShape.Gaussian, "Gaussian"),
    ];

    private GlmSettings Settings
    {
        get
        {
            var askedShape = Navigation.QueryValue("model");
            var shape = Enum.GetValues<ResponseShape>().FirstOrDefault(candidate => $"{candidate}" == askedShape);
            return new GlmSettings(shape, Navigation.QueryFlag("short") ?? true);
        }
    }

    private static IEnumerable<(string?, string)> AgainstOptions(PreparedSession session, string condition) =>
        SelectOptions.OfTexts(session.Conditions.Except([condition])).OrNone("Rest");

    /// <summary>
    /// Returns a condition's estimates against rest or another condition, or null if the GLM could not fit one of them.
    /// </summary>
    private static IReadOnlyList<GlmEstimate>? EstimatesOf(Glm glm, string condition, string? against)
    {
        if (!glm.Conditions.Contains(condition))
        {
            return null;
        }

        if (against is null)
        {
            return [.. glm.Estimates.Where(estimate => estimate.Condition == condition)];
        }

        return glm.Conditions.Contains(against) ? glm.Contrast(condition, against) : null;
    }

    private static HeadAverages Average(PreparedSession session, string condition, CancellationToken cancellation)
    {
        var average = session.Average(condition);
        var figure = HeadAveragesFigure.Draw(session, average, cancellation);
        return new HeadAverages(figure, StatisticsWording.Centres(ResponseCentre.Of(session, average, eeg: null)));
    }

    private PreparedSession PrepareWithTrials(Action<double> _, CancellationToken cancellation)
    {
        var session = Prepare(cancellation);
        session.RequireHemoglobin();
        session.RequireCondition(null);
        return session;
    }

    /// <summary>Returns the other condition that the URL asks to compare with, or null for rest.</summary>
    private string? AgainstOf(PreparedSession session, string condition)
    {
        var asked = Navigation.QueryValue("minus");
        return session.Conditions.FirstOrDefault(other => other == asked && other != condition);
    }

    private string DescribeMethod(PreparedSession session)
    {
        var hasShortPairs = session.RequireHemoglobin().Info.Pairs().Any(session.Recording.Montage.IsShort);
        return $"Processed by {session.GlmPipeline.Describe()}; then {Settings.Describe(hasShortPairs)}.";
    }

    private List<RankRow> Rank(PreparedSession session, string condition)
    {
        var recording = session.Recording;
        var ranking = BestChannels.Rank(
            session.RequireHemoglobin(),
            recording.Montage,
            recording.Markers,
            condition,
            Settings.Shape
        );
        var byFit = ranking.Where(entry => double.IsFinite(entry.R)).Take(MaxRanks).ToList();
        var bySeparation = ranking.OrderByDescending(entry => entry.Separation).ToList();
        return [.. byFit.Select((entry, index) => new RankRow(index + 1, entry, bySeparation[index]))];
    }

    private void ChooseAgainst(string? condition) => Navigation.Choose("minus", condition);

    private void ChooseShape(ResponseShape shape) => Navigation.Choose("model", $"{shape}");

    private void ChooseShortChannels(bool usesThem) => Navigation.Choose("short", usesThem);

    private sealed record HeadAverages(Figure Figure, string Centres);

    private sealed record RankRow(int Rank, RankedChannel ByFit, RankedChannel BySeparation);
}
