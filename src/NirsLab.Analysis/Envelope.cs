namespace NirsLab.Analysis;

/// <summary>Thins a series for drawing.</summary>
internal static class Envelope
{
    private const double GapInSteps = 5;

    /// <summary>Keeps each interval's lowest and highest point, so that no spike hides, and puts NaN in gaps, so that no line crosses one.</summary>
    public static (double[] Times, double[] Values) Of(double[] times, double[] values, int mostPoints)
    {
        var perInterval = times.Length <= mostPoints ? 1 : (int)Math.Ceiling(2.0 * times.Length / mostPoints);
        var gapSeconds =
            times.Length < 2
                ? 0
                : GapInSteps
                    * MathNet.Numerics.Statistics.Statistics.Median(
                        times.Zip(times.Skip(1), (before, after) => after - before)
                    );
        var points = new List<(double Time, double Value)>();
        for (var start = 0; start < times.Length; )
        {
            var lowest = start;
            var highest = start;
            var end = start + 1;
            for (; end < times.Length && end - start < perInterval && times[end] - times[end - 1] <= gapSeconds; end++)
            {
                lowest = values[end] < values[lowest] || double.IsNaN(values[lowest]) ? end : lowest;
                highest = values[end] > values[highest] || double.IsNaN(values[highest]) ? end : highest;
            }

            points.AddRange(
                new[] { lowest, highest }.Distinct().Order().Select(index => (times[index], values[index]))
            );
            if (end < times.Length && times[end] - times[end - 1] > gapSeconds)
            {
                points.Add(((times[end - 1] + times[end]) / 2, double.NaN));
            }

            start = end;
        }

        return ([.. points.Select(point => point.Time)], [.. points.Select(point => point.Value)]);
    }
}
