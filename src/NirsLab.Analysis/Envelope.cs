using MathNet.Numerics.Statistics;

namespace NirsLab.Analysis;

/// <summary>Thins a series for drawing.</summary>
public static class Envelope
{
    private const double GapInSteps = 5;

    /// <summary>
    /// Keeps each interval's lowest and highest point, so that no spike hides, and puts NaN in gaps, so that no line
    /// crosses one.
    /// </summary>
    public static (double[] Times, double[] Values) Of(double[] times, double[] values, int maxPoints)
    {
        // Each interval gives two points.
        var perInterval = times.Length <= maxPoints ? 1 : (int)Math.Ceiling(2.0 * times.Length / maxPoints);
        var steps = times.Zip(times.Skip(1), (before, after) => after - before);
        var gapSeconds = times.Length < 2 ? 0 : GapInSteps * steps.Median();
        var points = new List<(double Time, double Value)>();
        var start = 0;
        while (start < times.Length)
        {
            var lowest = start;
            var highest = start;
            var end = start + 1;
            while (end < times.Length && end - start < perInterval && times[end] - times[end - 1] <= gapSeconds)
            {
                if (values[end] < values[lowest] || double.IsNaN(values[lowest]))
                {
                    lowest = end;
                }

                if (values[end] > values[highest] || double.IsNaN(values[highest]))
                {
                    highest = end;
                }

                end++;
            }

            var earlier = Math.Min(lowest, highest);
            var later = Math.Max(lowest, highest);
            points.Add((times[earlier], values[earlier]));
            if (later != earlier)
            {
                points.Add((times[later], values[later]));
            }

            if (end < times.Length && times[end] - times[end - 1] > gapSeconds)
            {
                points.Add(((times[end - 1] + times[end]) / 2, double.NaN));
            }

            start = end;
        }

        return ([.. points.Select(point => point.Time)], [.. points.Select(point => point.Value)]);
    }
}
