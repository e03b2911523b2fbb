using static System.Numerics.Tensors.TensorPrimitives;

namespace NirsLab.Signal.Decomposition;

/// <summary>
/// Minimises an <see cref="ErbmCost"/> by limited-memory BFGS. MathNet's version takes no preconditioner, and gives up
/// at the kinks where one bound takes over from another.
/// </summary>
internal static class ErbmDescent
{
    private const int StepsPerRound = 25;
    private const int MaxHalvings = 12;
    private const double MinGainPerRound = 1e-4;

    // A step must lower the cost by at least this share of what the slope predicts (Armijo's condition).
    private const double SufficientDecrease = 1e-4;

    /// <summary>Descends from a point. Each round begins with a fresh preconditioner and no memory.</summary>
    public static Result Run(ErbmCost cost, double[] point, int rounds, CancellationToken cancellation)
    {
        var gradient = new double[point.Length];
        var value = cost.Evaluate(point, gradient);
        for (var round = 0; round < rounds; round++)
        {
            var before = value;
            var precondition = cost.Preconditioner(point);
            var memory = new List<Step>();
            for (var step = 0; step < StepsPerRound; step++)
            {
                cancellation.ThrowIfCancellationRequested();
                var uphill = Uphill(gradient, memory, precondition);
                if (LineSearch(cost, point, value, gradient, uphill) is not { } next)
                {
                    break;
                }

                var pointChange = AddScaled(next.Point, -1, point);
                var gradientChange = AddScaled(next.Gradient, -1, gradient);
                var curvature = Dot<double>(pointChange, gradientChange);
                if (curvature > 0)
                {
                    memory.Add(new Step(pointChange, gradientChange, curvature));
                }

                point = next.Point;
                value = next.Value;
                gradient = next.Gradient;
            }

            if (before - value < MinGainPerRound)
            {
                return new Result(point, value, Converged: true);
            }
        }

        return new Result(point, value, Converged: false);
    }

    /// <summary>Halves a downhill step until it lowers the cost enough. Returns null if no length does.</summary>
    private static (double[] Point, double Value, double[] Gradient)? LineSearch(
        ErbmCost cost,
        double[] point,
        double value,
        double[] gradient,
        double[] uphill
    )
    {
        var slope = Dot<double>(gradient, uphill);
        var nextGradient = new double[point.Length];
        var length = 1.0;
        for (var attempt = 0; attempt < MaxHalvings; attempt++, length /= 2)
        {
            var next = AddScaled(point, -length, uphill);
            var nextValue = cost.Evaluate(next, nextGradient);
            if (nextValue < value - (SufficientDecrease * length * slope))
            {
                return (next, nextValue, nextGradient);
            }
        }

        return null;
    }

    /// <summary>Multiplies the gradient by the inverse curvature that the remembered steps imply.</summary>
    private static double[] Uphill(double[] gradient, List<Step> memory, Func<double[], double[]> precondition)
    {
        var direction = gradient.ToArray();
        var shares = new double[memory.Count];
        for (var index = memory.Count - 1; index >= 0; index--)
        {
            shares[index] = Dot<double>(memory[index].PointChange, direction) / memory[index].Curvature;
            MultiplyAdd<double>(memory[index].GradientChange, -shares[index], direction, direction);
        }

        direction = precondition(direction);
        if (memory is [.., var last])
        {
            var scale = last.Curvature / Dot<double>(last.GradientChange, precondition(last.GradientChange));
            Multiply<double>(direction, scale, direction);
        }

        for (var index = 0; index < memory.Count; index++)
        {
            var step = memory[index];
            var correction = Dot<double>(step.GradientChange, direction) / step.Curvature;
            MultiplyAdd<double>(step.PointChange, shares[index] - correction, direction, direction);
        }

        return direction;
    }

    private static double[] AddScaled(double[] start, double factor, double[] step)
    {
        var sum = new double[start.Length];
        MultiplyAdd<double>(step, factor, start, sum);
        return sum;
    }

    /// <summary>Where a descent ended, and whether the cost had stopped falling.</summary>
    public readonly record struct Result(double[] Point, double Cost, bool Converged);

    /// <summary>One remembered step of the descent.</summary>
    private sealed record Step(double[] PointChange, double[] GradientChange, double Curvature);
}
