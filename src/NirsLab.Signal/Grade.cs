namespace NirsLab.Signal;

/// <summary>How usable a pair's or an electrode's signal is.</summary>
public enum Grade
{
    /// <summary>
    /// Nothing is plainly wrong, but the pulse cannot be judged from this kind of data or at this rate.
    /// </summary>
    Unknown,

    Good,
    Fair,
    Bad,
}
