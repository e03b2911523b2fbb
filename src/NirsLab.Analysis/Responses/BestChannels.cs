using NirsLab.Analysis.Statistics;

namespace NirsLab.Analysis.Responses;

/// <param name="R">Pearson's r between the pair's HbO and the condition's model.</param>
/// <param name="Separation">That r less the highest of the other conditions; NaN if there are none.</param>
internal sealed record RankedChannel(OptodePair Pair, double R, double Separation);

internal static class BestChannels
{
    /// <summary>The long pairs, best first. One that is flat or wholly missing is left out.</summary>
    public static IReadOnlyList<RankedChannel> Rank(
        RecordedStream hemoglobin,
        Montage montage,
        IReadOnlyList<Marker> trials,
        string condition,
        ResponseShape shape
    )
    {
        var data = BinnedHemoglobin.Of(hemoglobin, "Best channels", CancellationToken.None);
        var models = trials
            .GroupBy(trial => trial.Label)
            .ToDictionary(group => group.Key, group => ResponseModel.At(data.TimesSeconds, group, shape));
        if (!models.Remove(condition, out var model) || model.All(value => value == 0))
        {
            throw new InputException(
                $"Best channels: no trial of the condition \"{condition}\" lies within the recording."
            );
        }

        return
        [
            .. from pair in montage.LongOrAll(hemoglobin.Info.Pairs())
            from column in hemoglobin.Info.Columns([pair], Chromophore.Hbo)
            let r = GroupTests.Pearson(data.Columns[column], model).Statistic
            where double.IsFinite(r)
            let rival = models
                .Values.Select(other => GroupTests.Pearson(data.Columns[column], other).Statistic)
                .Aggregate(double.NaN, double.MaxNumber)
            orderby r descending
            select new RankedChannel(pair, r, r - rival),
        ];
    }
}
