using static System.Numerics.Tensors.TensorPrimitives;

namespace NirsLab.Signal.Decomposition;

/// <summary>Limited-memory BFGS on an <see cref="ErbmCost"/>. MathNet's takes no preconditioner, and gives up at the kinks where one bound takes over from another.</summary>
internal static class ErbmDescent
{
    private const int StepsPerRound = 25;
    private const int Halvings = 12;
    private const double LeastGainPerRound = 1e-4;

    /// <summary>Each round begins with a fresh preconditioner and no memory.</summary>
    public static (double[] Point, double Cost, bool Converged) Run(
        ErbmCost cost,
        double[] point,
        int rounds,
        CancellationToken cancellation
    )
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
                if (Search(cost, point, value, gradient, Uphill(gradient, memory, precondition)) is not { } next)
                {
                    break;
                }

                var moved = Plus(next.Point, -1, point);
                var turned = Plus(next.Gradient, -1, gradient);
                if (Dot<double>(moved, turned) is > 0 and var curvature)
                {
                    memory.Add(new Step(moved, turned, curvature));
                }

                (point, value, gradient) = next;
            }

            if (before - value < LeastGainPerRound)
            {
                return (point, value, true);
            }
        }

        return (point, value, false);
    }

    private static (double[] Point, double Value, double[] Gradient)? Search(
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
        for (var attempt = 0; attempt < Halvings; attempt++, length /= 2)
        {
            var next = Plus(point, -length, uphill);
            if (cost.Evaluate(next, nextGradient) is var nextValue && nextValue < value - (1e-4 * length * slope))
            {
                return (next, nextValue, nextGradient);
            }
        }

        return null;
    }

    private static double[] Uphill(double[] gradient, List<Step> memory, Func<double[], double[]> precondition)
    {
        var direction = gradient.ToArray();
        var shares = new double[memory.Count];
        for (var index = memory.Count - 1; index >= 0; index--)
        {
            shares[index] = Dot<double>(memory[index].Moved, direction) / memory[index].Curvature;
            MultiplyAdd<double>(memory[index].Turned, -shares[index], direction, direction);
        }

        direction = precondition(direction);
        if (memory is [.., var last])
        {
            Multiply<double>(
                direction,
                last.Curvature / Dot<double>(last.Turned, precondition(last.Turned)),
                direction
            );
        }

        for (var index = 0; index < memory.Count; index++)
        {
            MultiplyAdd<double>(
                memory[index].Moved,
                shares[index] - (Dot<double>(memory[index].Turned, direction) / memory[index].Curvature),
                direction,
                direction
            );
        }

        return direction;
    }

    private static double[] Plus(double[] start, double factor, double[] step)
    {
        var sum = new double[start.Length];
        MultiplyAdd<double>(step, factor, start, sum);
        return sum;
    }

    private sealed record Step(double[] Moved, double[] Turned, double Curvature);
}
