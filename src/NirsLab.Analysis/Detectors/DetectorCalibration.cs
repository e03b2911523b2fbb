namespace NirsLab.Analysis.Detectors;

/// <summary>
/// Holds two calibrations on the opening rest: one that subtracts the short pairs' scalp signal, and one that does not.
/// The second is used when the short pairs drop out, since values are then larger. Either is null if it could not be
/// made.
/// </summary>
internal sealed record DetectorCalibration(RestCalibration? WithScalp, RestCalibration? WithoutScalp)
{
    /// <summary>The calibration of a session that has no usable opening rest.</summary>
    public static DetectorCalibration None { get; } = new(null, null);
    public bool HasFailed => WithScalp is null && WithoutScalp is null;

    public static DetectorCalibration Of(
        IReadOnlyList<DetectorSample> rest,
        Neighbourhoods neighbourhoods,
        double minCount
    )
    {
        DetectorSample[] withScalp = [.. rest.Where(sample => double.IsFinite(sample.Scalp))];
        DetectorSample[] withoutScalp = [.. rest.Select(sample => sample with { Scalp = 0 })];
        return new DetectorCalibration(
            RestCalibration.Of(withScalp, neighbourhoods, minCount),
            RestCalibration.Of(withoutScalp, neighbourhoods, minCount)
        );
    }

    /// <summary>
    /// Returns how many of the rest's standard deviations the highest neighbourhood is above its resting value, or NaN
    /// if that is unknown.
    /// </summary>
    public double Score(ReadOnlySpan<double> values, double scalp)
    {
        if (double.IsFinite(scalp) && WithScalp is not null)
        {
            return WithScalp.Score(values, scalp);
        }

        return WithoutScalp?.Score(values, scalp: 0) ?? double.NaN;
    }
}
