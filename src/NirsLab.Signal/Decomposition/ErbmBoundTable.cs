using MathNet.Numerics.LinearAlgebra;

namespace NirsLab.Signal.Decomposition;

/// <summary>
/// The greatest entropy that a variable of zero mean and unit variance can have, given the mean of one measuring
/// function G. The density that reaches it is exp(−a·x² − b·x − c·G(x)) / Z, whose entropy is log Z + a + c·E[G], with
/// slope c in E[G].
/// </summary>
internal sealed class ErbmBoundTable
{
    private const int StepsEachWay = 24;
    private const int GridPoints = 801;

    // The grid is fine near 0 and reaches far, since a sparse density is a narrow peak on wide, low tails.
    private const double GridScale = 0.05;
    private const double GridStep = 0.0225;

    private const double MomentTolerance = 1e-6;
    private const double RoundingAllowance = 1e-13;

    private readonly double[] _means;
    private readonly (double Entropy, double Slope)[] _knots;

    /// <param name="lowestSlope">
    /// The lowest c to tabulate. The range up to <paramref name="highestSlope"/> must include 0, which is the Gaussian.
    /// </param>
    public ErbmBoundTable(Func<double, double> measure, double lowestSlope, double highestSlope)
    {
        var knots = KnotsUpTo(measure, lowestSlope)
            .Concat(KnotsUpTo(measure, highestSlope))
            .DistinctBy(knot => knot.Slope)
            .OrderBy(knot => knot.Mean)
            .ToArray();
        _means = [.. knots.Select(knot => knot.Mean)];
        _knots = [.. knots.Select(knot => (knot.Entropy, knot.Slope))];
    }

    /// <summary>
    /// Returns the bound in nats, and its slope. The bound is concave, so beyond the table its tangent is still a
    /// bound.
    /// </summary>
    public (double Entropy, double Slope) At(double mean)
    {
        var found = Array.BinarySearch(_means, mean);
        var above = found < 0 ? ~found : found;
        if (above == 0 || above == _means.Length)
        {
            var end = Math.Max(0, above - 1);
            return (_knots[end].Entropy + (_knots[end].Slope * (mean - _means[end])), _knots[end].Slope);
        }

        // Between two knots, a cubic passes through both knots' values and slopes.
        var left = _knots[above - 1];
        var right = _knots[above];
        var width = _means[above] - _means[above - 1];
        var offset = mean - _means[above - 1];
        var chord = (right.Entropy - left.Entropy) / width;
        var square = ((3 * chord) - (2 * left.Slope) - right.Slope) / width;
        var cube = (left.Slope + right.Slope - (2 * chord)) / (width * width);
        var entropy = left.Entropy + (offset * (left.Slope + (offset * (square + (offset * cube)))));
        var slope = left.Slope + (offset * ((2 * square) + (3 * offset * cube)));
        return (entropy, slope);
    }

    /// <summary>
    /// Returns the knots from the Gaussian to a given slope. Each solution is the starting guess for the next.
    /// </summary>
    private static IEnumerable<(double Mean, double Entropy, double Slope)> KnotsUpTo(
        Func<double, double> measure,
        double lastSlope
    )
    {
        var grid = new (double X, double G, double Width)[GridPoints];
        for (var point = 0; point < GridPoints; point++)
        {
            var place = (point - (GridPoints / 2)) * GridStep;
            var x = GridScale * Math.Sinh(place);
            grid[point] = (x, measure(x), GridScale * GridStep * Math.Cosh(place));
        }

        var lastStep = lastSlope == 0 ? 0 : StepsEachWay;
        var a = 0.5;
        var b = 0.0;
        for (var step = 0; step <= lastStep; step++)
        {
            var c = lastSlope * Math.Pow((double)step / StepsEachWay, 2);
            var current = Moments(grid, a, b, c);

            // Newton's method minimises log Z + a, which is convex, and least where the mean is 0 and the variance 1.
            while (Math.Abs(current.Powers[2] - 1) + Math.Abs(current.Powers[1]) > MomentTolerance)
            {
                var move = NewtonStep(current.Powers);
                var next = Moments(grid, a + move[0], b + move[1], c);
                while (!(next.LogZ + move[0] <= current.LogZ + RoundingAllowance))
                {
                    move /= 2;
                    next = Moments(grid, a + move[0], b + move[1], c);
                }

                a += move[0];
                b += move[1];
                current = next;
            }

            yield return (current.MeanOfG, current.LogZ + a + (c * current.MeanOfG), c);
        }
    }

    /// <summary>Returns the change of a and b that brings the mean towards 0 and the variance towards 1.</summary>
    /// <param name="m">The means of x to the powers 0 to 4.</param>
    private static Vector<double> NewtonStep(double[] m)
    {
        var hessian = Matrix<double>.Build.Dense(2, 2);
        hessian[0, 0] = m[4] - (m[2] * m[2]);
        hessian[0, 1] = m[3] - (m[1] * m[2]);
        hessian[1, 0] = hessian[0, 1];
        hessian[1, 1] = m[2] - (m[1] * m[1]);
        return hessian.Solve(Vector<double>.Build.Dense([m[2] - 1, m[1]]));
    }

    /// <summary>Integrates the density over the grid, for log Z and the means of G and of the powers of x.</summary>
    private static (double LogZ, double[] Powers, double MeanOfG) Moments(
        (double X, double G, double Width)[] grid,
        double a,
        double b,
        double c
    )
    {
        var z = 0.0;
        var first = 0.0;
        var second = 0.0;
        var third = 0.0;
        var fourth = 0.0;
        var measured = 0.0;
        foreach (var (x, g, width) in grid)
        {
            var mass = width * Math.Exp(-(a * x * x) - (b * x) - (c * g));
            z += mass;
            first += (mass * x);
            second += (mass * x * x);
            third += (mass * x * x * x);
            fourth += (mass * x * x * x * x);
            measured += (mass * g);
        }

        return (Math.Log(z), [1, first / z, second / z, third / z, fourth / z], measured / z);
    }
}
