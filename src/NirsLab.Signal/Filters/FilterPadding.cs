namespace NirsLab.Signal.Filters;

/// <summary>How a zero-phase filter continues a recording past its ends.</summary>
public enum FilterPadding
{
    /// <summary>
    /// The signal is turned about its end sample, as SciPy does by default. An outlier there becomes a step, which
    /// rings.
    /// </summary>
    Odd,

    /// <summary>The signal is mirrored in time. An end sample then weighs no more than any other.</summary>
    Even,
}
