namespace NirsLab.Signal.Eeg;

/// <summary>
/// Fits one signal to a few others and a constant by least squares, a sample at a time and without allocating.
/// </summary>
/// <param name="forgetting">What is left of a sample's weight after each later one.</param>
internal sealed class RunningRegression(int regressors, double forgetting)
{
    // A regressor is skipped if the earlier ones leave less than this share of its variance unexplained.
    private const double MinUnexplainedShare = 1e-9;

    // The target comes after the regressors in each of these.
    private readonly int _size = regressors + 1;
    private readonly double[] _weights = new double[regressors + 1];
    private readonly double[] _means = new double[regressors + 1];
    private readonly double[] _deviations = new double[regressors + 1];
    private readonly double[] _products = new double[regressors * (regressors + 1)];
    private readonly double[] _reduced = new double[regressors * (regressors + 1)];

    public long Count { get; private set; }

    /// <summary>
    /// Adds a sample. A missing regressor counts as being at its mean, and a sample with no target is left out.
    /// </summary>
    public void Add(ReadOnlySpan<double> x, double y)
    {
        if (!double.IsFinite(y))
        {
            return;
        }

        var overflowCheck = 0.0;
        for (var index = 0; index < _size; index++)
        {
            var value = index < regressors ? x[index] : y;
            _deviations[index] = 0;
            if (double.IsFinite(value))
            {
                var step = value - _means[index];
                _weights[index] = (forgetting * _weights[index]) + 1;
                var share = 1 / _weights[index];
                _means[index] += step * share;
                _deviations[index] = step * Math.Sqrt(1 - share);
                overflowCheck += step * step;
            }
        }

        for (var row = 0; row < regressors; row++)
        {
            for (var column = row; column < _size; column++)
            {
                ref var product = ref _products[(row * _size) + column];
                product = (forgetting * product) + (_deviations[row] * _deviations[column]);
                overflowCheck += Math.Abs(product);
            }
        }

        Count++;
        if (!double.IsFinite(overflowCheck))
        {
            Forget();
        }
    }

    /// <summary>
    /// Returns the target's deviation from its mean, as predicted by the regressors that have a value.
    /// </summary>
    public double Explained(ReadOnlySpan<double> x)
    {
        _products.AsSpan().CopyTo(_reduced);
        for (var index = 0; index < regressors; index++)
        {
            _deviations[index] = x[index] - _means[index];
        }

        // Gaussian elimination: each regressor in turn adds what the earlier ones could not explain.
        var explained = 0.0;
        for (var pivot = 0; pivot < regressors; pivot++)
        {
            var row = _reduced.AsSpan(pivot * _size, _size);
            if (!double.IsFinite(x[pivot]) || row[pivot] <= MinUnexplainedShare * _products[(pivot * _size) + pivot])
            {
                continue;
            }

            explained += row[regressors] / row[pivot] * _deviations[pivot];
            for (var later = pivot + 1; later < regressors; later++)
            {
                var slope = row[later] / row[pivot];
                _deviations[later] -= slope * _deviations[pivot];
                for (var column = later; column < _size; column++)
                {
                    _reduced[(later * _size) + column] -= slope * row[column];
                }
            }
        }

        return explained;
    }

    /// <summary>Starts afresh, since a sum that has overflowed never becomes finite again.</summary>
    private void Forget()
    {
        Array.Clear(_weights);
        Array.Clear(_means);
        Array.Clear(_products);
        Count = 0;
    }
}
