namespace NirsLab.Analysis.Decoding;

/// <summary>The features that a decoder takes from hemoglobin.</summary>
public sealed record OpticalFeatures
{
    public TimeWindow Window { get; init; } = new(3, 13);

    public TimeWindow RestWindow { get; init; } = new(-10, 0);

    public IReadOnlyList<WindowStatistic> Statistics { get; init; } = [WindowStatistic.Mean, WindowStatistic.Slope];

    public IReadOnlyList<Chromophore> Chromophores { get; init; } = [Chromophore.Hbo, Chromophore.Hbr];

    /// <summary>
    /// Whether each channel is divided by its running RMS, which evens out pairs, days and pathlengths.
    /// </summary>
    public bool Scaled { get; init; } = true;

    /// <summary>
    /// How many pairs to keep, by how differently they follow the classes' expected responses. Null for all.
    /// </summary>
    public int? BestPairs { get; init; }
}
