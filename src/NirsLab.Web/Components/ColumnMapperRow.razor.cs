using Microsoft.AspNetCore.Components;
using NirsLab.Formats.Tables;

namespace NirsLab.Web.Components;

/// <summary>Edits what one column holds, as a row of a <see cref="ColumnMapper"/>.</summary>
public sealed partial class ColumnMapperRow
{
    private static readonly (ColumnRole Role, string Text)[] AllRoles =
    [
        (ColumnRole.Skip, "Nothing: skip it"),
        (ColumnRole.TimeSeconds, "Time in s"),
        (ColumnRole.TimeMilliseconds, "Time in ms"),
        (ColumnRole.Marker, "Markers"),
        (ColumnRole.Intensity, "Light intensity"),
        (ColumnRole.OpticalDensity, "Optical density"),
        (ColumnRole.Hemoglobin, "Hemoglobin"),
        (ColumnRole.Eeg, "EEG"),
        (ColumnRole.Aux, "Auxiliary"),
    ];

    /// <summary>The column's place in its table, counted from 1.</summary>
    [Parameter]
    public int Number { get; set; }

    [Parameter]
    public string Heading { get; set; } = "";

    [Parameter]
    public string FirstValues { get; set; } = "";

    /// <summary>Whether the column is an instrument's channel, which holds no time and may be scaled.</summary>
    [Parameter]
    public bool IsInstrument { get; set; }

    /// <summary>Is raised when the user wants the columns below to be like this one.</summary>
    [Parameter]
    public EventCallback CopiedDown { get; set; }

    private IEnumerable<(ColumnRole, string)> RoleOptions =>
        IsInstrument ? AllRoles.Where(option => !IsTime(option.Role)) : AllRoles;

    private string ExampleName =>
        Value.Role switch
        {
            ColumnRole.Intensity or ColumnRole.OpticalDensity => "S1_D1 760",
            ColumnRole.Hemoglobin => "S1_D1 hbo",
            ColumnRole.Eeg => "Cz",
            _ => "",
        };

    internal static bool IsTime(ColumnRole role) => role is ColumnRole.TimeSeconds or ColumnRole.TimeMilliseconds;

    internal static bool IsSignal(ColumnRole role) =>
        role is not (ColumnRole.Skip or ColumnRole.Marker) && !IsTime(role);

    private string LabelOf(string setting) => $"Column {Number} {setting}";
}
