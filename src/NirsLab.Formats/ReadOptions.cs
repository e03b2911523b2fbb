using NirsLab.Formats.Tables;

namespace NirsLab.Formats;

/// <summary>Holds the user's choices for reading a file, which override what the file says.</summary>
public sealed record ReadOptions
{
    /// <summary>
    /// Gets the unit of the file's positions, such as <c>mm</c>. It overrides both the file's label and our correction
    /// of that label.
    /// </summary>
    public string? LengthUnit { get; init; }

    /// <summary>Gets what the columns of a signal table hold, in place of what its header suggests.</summary>
    public TableMapping? Columns { get; init; }

    /// <summary>Gets the sample rate of a signal table that has no time column.</summary>
    public double? RateHz { get; init; }

    /// <summary>
    /// Gets whether the caller will need the whole main stream in memory, so that a long file is read once and not
    /// twice.
    /// </summary>
    public bool LoadsMain { get; init; }
}
