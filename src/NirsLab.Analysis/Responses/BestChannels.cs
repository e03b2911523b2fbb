using NirsLab.Analysis.Statistics;
using NirsLab.Signal;

namespace NirsLab.Analysis.Responses;

/// <summary>Ranks pairs by how well they follow one condition.</summary>
public static class BestChannels
{
    /// <summary>Returns the long pairs, best first. A pair that is flat or wholly missing is left out.</summary>
    public static IReadOnlyList<RankedChannel> Rank(
        RecordedStream hemoglobin,
        Montage montage,
        IReadOnlyList<Marker> trials,
        string condition,
        ResponseShape shape
    )
    {
        var data = BinnedHemoglobin.Of(hemoglobin, "Best channels", CancellationToken.None);
        var responses = trials
            .GroupBy(trial => trial.Label)
            .ToDictionary(group => group.Key, group => ResponseModel.At(data.TimesSeconds, group, shape));
        if (!responses.Remove(condition, out var response) || response.All(value => value == 0))
        {
            throw new InputException(
                $"Best channels: no trial of the condition \"{condition}\" lies within the recording."
            );
        }

        var ranked = new List<RankedChannel>();
        foreach (var pair in montage.LongOrAll(hemoglobin.Info.Pairs()))
        {
            if (hemoglobin.Info.Columns([pair], Chromophore.Hbo) is not [var column])
            {
                continue;
            }

            var signal = data.Columns[column];
            var r = GroupTests.Pearson(signal, response).Statistic;
            if (double.IsFinite(r))
            {
                var others = responses.Values.Select(other => GroupTests.Pearson(signal, other).Statistic);
                var highestOther = others.Aggregate(double.NaN, double.MaxNumber);
                ranked.Add(new RankedChannel(pair, r, r - highestOther));
            }
        }

        return [.. ranked.OrderByDescending(channel => channel.R)];
    }
}
