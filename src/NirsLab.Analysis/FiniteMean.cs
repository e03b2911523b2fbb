namespace NirsLab.Analysis;

/// <summary>A mean that passes over missing values, and is NaN until it has seen another.</summary>
internal struct FiniteMean
{
    private double _sum;

    public int Count { get; private set; }

    public readonly double Value => _sum / Count;

    public void Add(double value)
    {
        if (double.IsFinite(value))
        {
            _sum += value;
            Count++;
        }
    }
}
