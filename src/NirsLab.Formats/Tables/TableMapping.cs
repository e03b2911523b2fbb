namespace NirsLab.Formats.Tables;

public enum ColumnRole
{
    Skip,
    TimeSeconds,
    TimeMilliseconds,
    Marker,
    Intensity,
    OpticalDensity,
    Hemoglobin,
    Eeg,
    Aux,
}

/// <param name="Name">The channel's name; for an optical one like <c>S1_D1 760</c> or <c>S1_D1 hbo</c>.</param>
/// <param name="Unit">Empty for the usual one: µM for hemoglobin and µV for EEG.</param>
public sealed record ColumnMapping(ColumnRole Role, string Name, string Unit = "")
{
    /// <summary>What an instrument's values are multiplied by to be in that unit.</summary>
    public double Factor { get; init; } = 1;
}

/// <summary>What each column of a signal table holds.</summary>
/// <param name="RateHz">For a table with no time column.</param>
public sealed record TableMapping(IReadOnlyList<ColumnMapping> Columns, double? RateHz = null);

/// <param name="IsSettled">Whether the header says what every column is, so that nobody needs to be asked.</param>
public sealed record TablePreview(
    IReadOnlyList<string> Headings,
    IReadOnlyList<IReadOnlyList<string>> FirstRows,
    TableMapping Guess,
    bool IsSettled
);
