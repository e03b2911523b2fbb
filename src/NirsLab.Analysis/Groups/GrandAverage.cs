using NirsLab.Analysis.Responses;

namespace NirsLab.Analysis.Groups;

/// <summary>The shape of the response over subjects, with its 95% interval. Each is scaled to unit norm, so that a strong responder counts no more than a weak one.</summary>
internal sealed record GrandAverage(int SubjectCount, ResponseCurve Hbo, ResponseCurve Hbr)
{
    /// <summary>Over the times that all subjects have. One whose curves are missing, broken or flat is left out.</summary>
    /// <param name="pair">Null for the mean of the long pairs.</param>
    public static GrandAverage Of(IEnumerable<ConditionResponse> subjects, OptodePair? pair)
    {
        var whole = subjects
            .Select(subject => (Hbo: subject.Curve(pair, Chromophore.Hbo), Hbr: subject.Curve(pair, Chromophore.Hbr)))
            .Where(own => IsWhole(own.Hbo) && IsWhole(own.Hbr))
            .ToList();
        var length = whole.Count == 0 ? 0 : whole.Min(own => Math.Min(own.Hbo.Length, own.Hbr.Length));

        // One norm for both, or HbR would look as large as HbO.
        var normed = whole
            .Select(own =>
                (
                    own.Hbo,
                    own.Hbr,
                    Norm: Math.Sqrt(own.Hbo.Take(length).Concat(own.Hbr.Take(length)).Sum(value => value * value))
                )
            )
            .Where(own => own.Norm > 0)
            .ToList();
        return new GrandAverage(
            normed.Count,
            Across(length, index => normed.Select(own => own.Hbo[index] / own.Norm)),
            Across(length, index => normed.Select(own => own.Hbr[index] / own.Norm))
        );
    }

    private static bool IsWhole(double[] curve) => curve.Length > 0 && curve.All(double.IsFinite);

    private static ResponseCurve Across(int length, Func<int, IEnumerable<double>> subjectsAt)
    {
        GroupMean[] means = [.. Enumerable.Range(0, length).Select(index => GroupMean.Of(subjectsAt(index)))];
        return new ResponseCurve(
            [.. Enumerable.Range(0, length).Select(ConditionResponse.TimeOf)],
            Array.ConvertAll(means, mean => mean.Mean),
            Array.ConvertAll(means, mean => mean.Low),
            Array.ConvertAll(means, mean => mean.High)
        );
    }
}
