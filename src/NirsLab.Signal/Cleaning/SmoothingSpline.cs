namespace NirsLab.Signal.Cleaning;

/// <summary>Fits a cubic smoothing spline to evenly spaced samples, by Reinsch's banded equations.</summary>
internal static class SmoothingSpline
{
    /// <summary>Returns the spline g that minimises p·Σ(y − g)² + (1 − p)·∫g″², at each sample.</summary>
    public static double[] Fit(double[] values, double stepSeconds, double p)
    {
        var count = values.Length - 2;
        var penalty = (1 - p) / p;
        var stepSquared = stepSeconds * stepSeconds;
        if (count < 1)
        {
            return values;
        }

        // One pass factors the five-band matrix as L·D·Lᵀ and substitutes forwards. The arrays have two zeros at each
        // end, so that the first and last rows need no special case.
        var diagonal = (2 * stepSeconds / 3) + (6 * penalty / stepSquared);
        var firstOffDiagonal = (stepSeconds / 6) - (4 * penalty / stepSquared);
        var secondOffDiagonal = penalty / stepSquared;

        // The pivots are D, and lower1 and lower2 are the two bands below L's diagonal.
        var pivot = new double[count + 4];
        var lower1 = new double[count + 4];
        var lower2 = new double[count + 4];
        var curvature = new double[count + 4];
        for (var row = 2; row < count + 2; row++)
        {
            pivot[row] =
                diagonal
                - (lower1[row - 1] * lower1[row - 1] * pivot[row - 1])
                - (lower2[row - 2] * lower2[row - 2] * pivot[row - 2]);
            lower1[row] = (firstOffDiagonal - (lower1[row - 1] * lower2[row - 1] * pivot[row - 1])) / pivot[row];
            lower2[row] = secondOffDiagonal / pivot[row];
            curvature[row] =
                ((values[row - 2] - (2 * values[row - 1]) + values[row]) / stepSeconds)
                - (lower1[row - 1] * curvature[row - 1])
                - (lower2[row - 2] * curvature[row - 2]);
        }

        for (var row = count + 1; row >= 2; row--)
        {
            curvature[row] =
                (curvature[row] / pivot[row]) - (lower1[row] * curvature[row + 1]) - (lower2[row] * curvature[row + 2]);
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
