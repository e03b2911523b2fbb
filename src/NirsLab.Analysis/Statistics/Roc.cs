namespace NirsLab.Analysis.Statistics;

/// <summary>Calling everything at or above a threshold positive gives these rates.</summary>
public sealed record RocPoint(double Threshold, double FalseAlarmRate, double HitRate);

/// <summary>A receiver operating characteristic, from the strictest threshold to the laxest.</summary>
public sealed record Roc(IReadOnlyList<RocPoint> Points, double Area)
{
    /// <summary>Missing scores are left out. Null if either side has none.</summary>
    internal static Roc? Of(IEnumerable<double> positives, IEnumerable<double> negatives)
    {
        var scores = positives
            .Select(score => (Score: score, IsPositive: true))
            .Concat(negatives.Select(score => (Score: score, IsPositive: false)))
            .Where(entry => double.IsFinite(entry.Score))
            .ToList();
        double positiveCount = scores.Count(entry => entry.IsPositive),
            negativeCount = scores.Count - positiveCount;
        if (positiveCount == 0 || negativeCount == 0)
        {
            return null;
        }

        List<RocPoint> points = [new(double.PositiveInfinity, 0, 0)];
        var hits = 0;
        var falseAlarms = 0;
        var area = 0.0;
        foreach (var tied in scores.GroupBy(entry => entry.Score).OrderByDescending(tied => tied.Key))
        {
            hits = hits + tied.Count(entry => entry.IsPositive);
            falseAlarms = falseAlarms + tied.Count(entry => !entry.IsPositive);
            points.Add(new RocPoint(tied.Key, falseAlarms / negativeCount, hits / positiveCount));
            area +=
                (points[^1].FalseAlarmRate - points[^2].FalseAlarmRate) * (points[^1].HitRate + points[^2].HitRate) / 2;
        }

        return new Roc(points, area);
    }

    /// <summary>Where sensitivity comes closest to specificity.</summary>
    internal RocPoint Balanced() =>
        Points.Skip(1).MinBy(point => Math.Abs(point.HitRate - (1 - point.FalseAlarmRate)))!;
}
