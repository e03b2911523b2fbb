namespace NirsLab.Formats.Tables;

/// <summary>Says what a column of a signal table holds.</summary>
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

/// <summary>Says how one column of a signal table is to be read.</summary>
/// <param name="Name">The channel's name; for an optical one like <c>S1_D1 760</c> or <c>S1_D1 hbo</c>.</param>
/// <param name="Unit">Empty for the usual one: µM for hemoglobin and µV for EEG.</param>
public sealed record ColumnMapping(ColumnRole Role, string Name, string Unit = "")
{
    /// <summary>Gets the factor that brings an instrument's values to the unit.</summary>
    public double Factor { get; init; } = 1;
}

/// <summary>Says what each column of a signal table holds.</summary>
/// <param name="RateHz">The sample rate of a table with no time column.</param>
public sealed record TableMapping(IReadOnlyList<ColumnMapping> Columns, double? RateHz = null);

/// <summary>Shows a user the start of a signal table, with a guess at what its columns hold.</summary>
/// <param name="IsSettled">Whether the header says what every column is, so that nobody needs to be asked.</param>
public sealed record TablePreview(
    IReadOnlyList<string> Headings,
    IReadOnlyList<IReadOnlyList<string>> FirstRows,
    TableMapping Guess,
    bool IsSettled
);
