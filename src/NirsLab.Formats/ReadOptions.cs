using NirsLab.Formats.Tables;

namespace NirsLab.Formats;

/// <summary>What the user knows better than the file.</summary>
internal sealed record ReadOptions
{
    /// <summary>The unit of the file's positions, such as <c>mm</c>. It overrides both the file's label and our correction of it.</summary>
    public string? LengthUnit { get; init; }

    /// <summary>What the columns of a signal table hold, in place of what its header suggests.</summary>
    public TableMapping? Columns { get; init; }

    /// <summary>For a signal table with no time column.</summary>
    public double? RateHz { get; init; }

    /// <summary>For a caller that will need all of the main stream in memory, so that a long file is read once and not twice.</summary>
    public bool LoadsMain { get; init; }
}
