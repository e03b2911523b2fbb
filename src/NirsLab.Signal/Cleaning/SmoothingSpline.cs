namespace NirsLab.Signal.Cleaning;

internal static class SmoothingSpline
{
    /// <summary>The cubic spline that minimises p·Σ(y − g)² + (1 − p)·∫g″², at evenly spaced samples, by Reinsch's banded equations.</summary>
    public static double[] Fit(double[] values, double stepSeconds, double p)
    {
        var count = values.Length - 2;
        var penalty = (1 - p) / p;
        var squared = stepSeconds * stepSeconds;
        if (count < 1)
        {
            return values;
        }

        // L·D·Lᵀ of the five-band matrix, and the forward substitution, in one pass. Two places of padding spare the edge cases.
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

        return
        [
            .. values.Select(
                (value, sample) =>
                    value
                    - (
                        penalty
                        * (curvature[sample] - (2 * curvature[sample + 1]) + curvature[sample + 2])
                        / stepSeconds
                    )
            ),
        ];
    }
}
