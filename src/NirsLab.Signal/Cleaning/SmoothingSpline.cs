namespace NirsLab.Signal.Cleaning;

/// <summary>Fits a cubic smoothing spline to evenly spaced samples, by Reinsch's banded equations.</summary>
internal static class SmoothingSpline
{
    /// <summary>Returns the spline g that minimises p·Σ(y − g)² + (1 − p)·∫g″², at each sample.</summary>
    public static double[] Fit(double[] values, double stepSeconds, double p)
    {
        var count = values.Length - 2;
        var penalty = (1 - p) / p;
        var squared = stepSeconds * stepSeconds;
        if (count < 1)
        {
            return values;
        }

        // One pass factors the five-band matrix as L·D·Lᵀ and substitutes forwards. Two places of padding spare the
        // edge cases.
        var centre = (2 * stepSeconds / 3) + (6 * penalty / squared);
        var near = (stepSeconds / 6) - (4 * penalty / squared);
        var far = penalty / squared;
        var pivot = new double[count + 4];
        var first = new double[count + 4];
        var second = new double[count + 4];
        var curvature = new double[count + 4];
        for (var row = 2; row < count + 2; row++)
        {
            pivot[row] =
                centre
                - (first[row - 1] * first[row - 1] * pivot[row - 1])
                - (second[row - 2] * second[row - 2] * pivot[row - 2]);
            first[row] = (near - (first[row - 1] * second[row - 1] * pivot[row - 1])) / pivot[row];
            second[row] = far / pivot[row];
            curvature[row] =
                ((values[row - 2] - (2 * values[row - 1]) + values[row]) / stepSeconds)
                - (first[row - 1] * curvature[row - 1])
                - (second[row - 2] * curvature[row - 2]);
        }

        for (var row = count + 1; row >= 2; row--)
        {
            curvature[row] =
                (curvature[row] / pivot[row]) - (first[row] * curvature[row + 1]) - (second[row] * curvature[row + 2]);
        }

        var spline = new double[values.Length];
        for (var sample = 0; sample < spline.Length; sample++)
        {
            var secondDifference = curvature[sample] - (2 * curvature[sample + 1]) + curvature[sample + 2];
            spline[sample] = values[sample] - (penalty * secondDifference / stepSeconds);
        }

        return spline;
    }
}
