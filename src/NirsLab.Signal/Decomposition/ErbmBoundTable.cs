using MathNet.Numerics.LinearAlgebra;

namespace NirsLab.Signal.Decomposition;

/// <summary>
/// The greatest entropy that a variable of zero mean and unit variance can have, given the mean of one measuring function G.
/// The density that reaches it is exp(−a·x² − b·x − c·G(x)) / Z, whose entropy is log Z + a + c·E[G], with slope c in E[G].
/// </summary>
internal sealed class ErbmBoundTable
{
    private const int StepsEachWay = 24;
    private const int GridPoints = 801;

    private readonly double[] _means;
    private readonly (double Entropy, double Slope)[] _knots;

    /// <param name="lowestSlope">With <paramref name="highestSlope"/>, the range of c to tabulate. It includes 0, the Gaussian.</param>
    public ErbmBoundTable(Func<double, double> measure, double lowestSlope, double highestSlope)
    {
        var knots = Towards(measure, lowestSlope)
            .Concat(Towards(measure, highestSlope))
            .DistinctBy(knot => knot.Slope)
            .OrderBy(knot => knot.Mean)
            .ToArray();
        _means = [.. knots.Select(knot => knot.Mean)];
        _knots = [.. knots.Select(knot => (knot.Entropy, knot.Slope))];
    }

    /// <summary>In nats. The bound is concave, so beyond the table its tangent is still a bound.</summary>
    public (double Entropy, double Slope) At(double mean)
    {
        var above = Array.BinarySearch(_means, mean) is var found && found < 0 ? ~found : found;
        if (above == 0 || above == _means.Length)
        {
            var end = Math.Max(0, above - 1);
            return (_knots[end].Entropy + (_knots[end].Slope * (mean - _means[end])), _knots[end].Slope);
        }

        // A cubic through both knots' values and slopes.
        var left = _knots[above - 1];
        var right = _knots[above];
        var width = _means[above] - _means[above - 1];
        var offset = mean - _means[above - 1];
        var chord = (right.Entropy - left.Entropy) / width;
        var square = ((3 * chord) - (2 * left.Slope) - right.Slope) / width;
        var cube = (left.Slope + right.Slope - (2 * chord)) / (width * width);
        return (
            left.Entropy + (offset * (left.Slope + (offset * (square + (offset * cube))))),
            left.Slope + (offset * ((2 * square) + (3 * offset * cube)))
        );
    }

    /// <summary>Walks from the Gaussian to a slope, each solution starting the search for the next.</summary>
    private static IEnumerable<(double Mean, double Entropy, double Slope)> Towards(
        Func<double, double> measure,
        double lastSlope
    )
    {
        // Fine near 0 and reaching far, since a sparse density is a narrow peak on wide, low tails.
        const double Scale = 0.05,
            Step = 0.0225;
        var grid = Enumerable
            .Range(-GridPoints / 2, GridPoints)
            .Select(index =>
                (
                    X: Scale * Math.Sinh(index * Step),
                    G: measure(Scale * Math.Sinh(index * Step)),
                    Width: Scale * Step * Math.Cosh(index * Step)
                )
            )
            .ToArray();
        var a = 0.5;
        var b = 0.0;
        for (var step = 0; step <= (lastSlope == 0 ? 0 : StepsEachWay); step++)
        {
            var c = lastSlope * Math.Pow((double)step / StepsEachWay, 2);
            var now = Moments(grid, a, b, c);

            // Newton's method on log Z + a, which is convex, and least where the mean is 0 and the variance 1.
            while (Math.Abs(now.Powers[2] - 1) + Math.Abs(now.Powers[1]) > 1e-6)
            {
                var m = now.Powers;
                var move = Matrix<double>
                    .Build.DenseOfArray(
                        new[,]
                        {
                            { m[4] - (m[2] * m[2]), m[3] - (m[1] * m[2]) },
                            { m[3] - (m[1] * m[2]), m[2] - (m[1] * m[1]) },
                        }
                    )
                    .Solve(Vector<double>.Build.Dense([m[2] - 1, m[1]]));
                var next = Moments(grid, a + move[0], b + move[1], c);
                while (!(next.LogZ + move[0] <= now.LogZ + 1e-13))
                {
                    move /= 2;
                    next = Moments(grid, a + move[0], b + move[1], c);
                }

                a = a + move[0];
                b = b + move[1];
                now = next;
            }

            yield return (now.MeanOfG, now.LogZ + a + (c * now.MeanOfG), c);
        }
    }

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
            z = z + mass;
            first = first + (mass * x);
            second = second + (mass * x * x);
            third = third + (mass * x * x * x);
            fourth = fourth + (mass * x * x * x * x);
            measured = measured + (mass * g);
        }

        return (Math.Log(z), [1, first / z, second / z, third / z, fourth / z], measured / z);
    }
}
