namespace NirsLab.Formats.Tables;

/// <summary>The columns of a signal table that form one stream, with the factor that brings each to its stream's unit.</summary>
internal sealed record TableChannels(
    string Name,
    StreamKind Kind,
    IReadOnlyList<(int Column, Channel Channel, double Factor)> Columns
)
{
    private static readonly (ColumnRole Role, StreamKind Kind, string Name)[] Kinds =
    [
        (ColumnRole.Intensity, StreamKind.Intensity, "Intensity"),
        (ColumnRole.OpticalDensity, StreamKind.OpticalDensity, "Optical density"),
        (ColumnRole.Hemoglobin, StreamKind.Hemoglobin, "Hemoglobin"),
        (ColumnRole.Eeg, StreamKind.Eeg, "EEG"),
        (ColumnRole.Aux, StreamKind.Aux, "Aux"),
    ];

    public static List<TableChannels> Of(TableMapping mapping, IReadOnlyList<string> headings)
    {
        var streams = Kinds
            .Select(kind => new TableChannels(
                kind.Name,
                kind.Kind,
                [
                    .. mapping
                        .Columns.Index()
                        .Where(column => column.Item.Role == kind.Role)
                        .Select(column => Describe(column.Index, column.Item, headings[column.Index])),
                ]
            ))
            .Where(stream => stream.Columns.Count > 0)
            .ToList();
        if (
            streams
                .SelectMany(stream => stream.Columns.GroupBy(column => column.Channel.Key))
                .FirstOrDefault(same => same.Count() > 1) is
            { } twice
        )
        {
            throw new InputException(
                $"Columns {string.Join(" and ", twice.Select(column => column.Column + 1))} are both the channel \"{twice.Key}\". Rename or skip one."
            );
        }

        if (streams.Count == 0)
        {
            throw new InputException("It has no column of signal.");
        }

        return streams;
    }

    private static (int, Channel, double) Describe(int column, ColumnMapping mapping, string heading)
    {
        var name = mapping.Name.Trim();
        var unit = mapping.Unit.Trim();
        InputException Problem(string cause) => new($"Column {column + 1}, \"{heading}\": {cause}");
        return (mapping.Role, ColumnGuess.OpticalKeyOf(name)) switch
        {
            (ColumnRole.Intensity, WavelengthKey key) => (
                column,
                new Channel(key, unit.Length > 0 ? unit : Units.Arbitrary),
                1
            ),
            (ColumnRole.OpticalDensity, WavelengthKey key) => (column, new Channel(key, Units.OpticalDensity), 1),
            (ColumnRole.Intensity or ColumnRole.OpticalDensity, _) => throw Problem(
                "name it by source, detector and wavelength, such as S1_D1 760."
            ),
            (ColumnRole.Hemoglobin, HemoglobinKey key) => (
                unit.Length == 0
                    ? 1
                    : ConcentrationUnits.MicromolarPer(unit.EndsWith('m') && unit.Length <= 2 ? $"{unit[..^1]}M" : unit)
            )
                is { } factor
                ? (column, new Channel(key, Units.Micromolar), factor)
                : (column, new Channel(key, unit), 1),
            (ColumnRole.Hemoglobin, _) => throw Problem("name it by source, detector and kind, such as S1_D1 hbo."),
            _ when name.Length == 0 => throw Problem("give the channel a name."),
            (ColumnRole.Eeg, _) => (
                column,
                new Channel(new LabelKey(name), Units.Microvolt),
                unit.ToLowerInvariant() switch
                {
                    "" or "uv" or "µv" or "μv" or "microvolt" or "microvolts" => 1,
                    "mv" => 1e3,
                    "v" => 1e6,
                    "nv" => 1e-3,
                    _ => throw Problem($"\"{unit}\" is not a unit of EEG. Use µV, mV or V."),
                }
            ),
            _ => (column, new Channel(new LabelKey(name), unit.Length > 0 ? unit : Units.Arbitrary), 1),
        };
    }
}
