namespace NirsLab.Analysis.Decoding;

/// <summary>The features that a decoder takes from EEG.</summary>
public sealed record EegFeatures
{
    /// <summary>The mu and beta rhythms as one band, whose power falls during movement.</summary>
    public static IReadOnlyList<Band> Movement { get; } = [new(8, 30)];

    /// <summary>The theta and alpha bands, whose power follows mental workload.</summary>
    public static IReadOnlyList<Band> Workload { get; } = [new(4, 7.5), new(8, 13)];

    public TimeWindow Window { get; init; } = new(0.5, 3.5);

    public TimeWindow RestWindow { get; init; } = new(-3, 0);

    public IReadOnlyList<Band> Bands { get; init; } = Movement;

    /// <summary>
    /// Whether the features are the log-variance after common spatial patterns, rather than each electrode's band
    /// power.
    /// </summary>
    public bool SpatialPatterns { get; init; } = true;

    /// <summary>
    /// Whether to keep to the FC, C and CP rows when the cap has enough electrodes there, which shuts out the eyes and
    /// most muscles.
    /// </summary>
    public bool SensorimotorOnly { get; init; } = true;
}
