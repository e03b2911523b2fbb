namespace NirsLab.Analysis;

/// <summary>A running mean that passes over missing values. It is NaN until it has seen a finite one.</summary>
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
