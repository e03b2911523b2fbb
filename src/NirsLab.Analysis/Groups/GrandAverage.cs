using NirsLab.Analysis.Responses;

namespace NirsLab.Analysis.Groups;

/// <summary>
/// The shape of the response over subjects, with its 95% interval. Each subject's curves are scaled to unit norm, so
/// that a strong responder counts no more than a weak one.
/// </summary>
public sealed record GrandAverage(int SubjectCount, ResponseCurve Hbo, ResponseCurve Hbr)
{
    /// <summary>
    /// Averages over the times that all subjects have. A subject whose curves are missing, broken or flat is left out.
    /// </summary>
    /// <param name="pair">Null for the mean of the long pairs.</param>
    public static GrandAverage Of(IEnumerable<ConditionResponse> subjects, OptodePair? pair)
    {
        var whole = subjects
            .Select(subject => (Hbo: subject.Curve(pair, Chromophore.Hbo), Hbr: subject.Curve(pair, Chromophore.Hbr)))
            .Where(curves => IsWhole(curves.Hbo) && IsWhole(curves.Hbr))
            .ToList();
        var length = whole.Count == 0 ? 0 : whole.Min(curves => Math.Min(curves.Hbo.Length, curves.Hbr.Length));

        var hboShapes = new List<double[]>();
        var hbrShapes = new List<double[]>();
        foreach (var (hbo, hbr) in whole)
        {
            // HbO and HbR share one norm, or HbR would look as large as HbO.
            var squares = hbo.Take(length).Concat(hbr.Take(length)).Sum(value => value * value);
            var norm = Math.Sqrt(squares);
            if (norm > 0)
            {
                hboShapes.Add(Array.ConvertAll(hbo, value => value / norm));
                hbrShapes.Add(Array.ConvertAll(hbr, value => value / norm));
            }
        }

        return new GrandAverage(hboShapes.Count, MeanOf(hboShapes, length), MeanOf(hbrShapes, length));
    }

    private static bool IsWhole(double[] curve) => curve.Length > 0 && curve.All(double.IsFinite);

    private static ResponseCurve MeanOf(List<double[]> shapes, int length)
    {
        GroupMean[] means =
        [
            .. Enumerable.Range(0, length).Select(index => GroupMean.Of(shapes.Select(shape => shape[index]))),
        ];
        return new ResponseCurve(
            [.. Enumerable.Range(0, length).Select(ConditionResponse.TimeOf)],
            Array.ConvertAll(means, mean => mean.Mean),
            Array.ConvertAll(means, mean => mean.Low),
            Array.ConvertAll(means, mean => mean.High)
        );
    }
}
