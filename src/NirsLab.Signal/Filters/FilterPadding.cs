namespace NirsLab.Signal.Filters;

/// <summary>How a zero-phase filter continues a recording past its ends.</summary>
public enum FilterPadding
{
    /// <summary>
    /// The signal is reflected through its end sample, in both time and value, as SciPy does by default. An outlier
    /// there becomes a step, which rings.
    /// </summary>
    Odd,

    /// <summary>The signal is mirrored in time. An end sample then weighs no more than any other.</summary>
    Even,
}
