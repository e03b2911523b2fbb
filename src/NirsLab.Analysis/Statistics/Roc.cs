namespace NirsLab.Analysis.Statistics;

/// <summary>The rates that follow from calling every score at or above a threshold positive.</summary>
public sealed record RocPoint(double Threshold, double FalseAlarmRate, double HitRate);

/// <summary>A receiver operating characteristic, from the strictest threshold to the laxest.</summary>
public sealed record Roc(IReadOnlyList<RocPoint> Points, double Area)
{
    /// <summary>Builds the curve, leaving missing scores out. Returns null if either side has no score.</summary>
    internal static Roc? Of(IEnumerable<double> positives, IEnumerable<double> negatives)
    {
        var scores = positives
            .Select(score => (Score: score, IsPositive: true))
            .Concat(negatives.Select(score => (Score: score, IsPositive: false)))
            .Where(entry => double.IsFinite(entry.Score))
            .ToList();
        double positiveCount = scores.Count(entry => entry.IsPositive);
        var negativeCount = scores.Count - positiveCount;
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
            hits += tied.Count(entry => entry.IsPositive);
            falseAlarms += tied.Count(entry => !entry.IsPositive);
            var previous = points[^1];
            var point = new RocPoint(tied.Key, falseAlarms / negativeCount, hits / positiveCount);
            points.Add(point);
            area += (point.FalseAlarmRate - previous.FalseAlarmRate) * (point.HitRate + previous.HitRate) / 2;
        }

        return new Roc(points, area);
    }

    /// <summary>Returns the point where sensitivity comes closest to specificity.</summary>
    public RocPoint Balanced() => Points.Skip(1).MinBy(point => Math.Abs(point.HitRate - (1 - point.FalseAlarmRate)))!;
}
