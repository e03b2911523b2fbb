namespace NirsLab.Formats.Tables;

/// <summary>Holds the columns of a signal table that form one stream.</summary>
internal sealed record TableChannels(string Name, StreamKind Kind, IReadOnlyList<TableChannels.Column> Columns)
{
    private static readonly (ColumnRole Role, StreamKind Kind, string Name)[] Kinds =
    [
        (ColumnRole.Intensity, StreamKind.Intensity, "Intensity"),
        (ColumnRole.OpticalDensity, StreamKind.OpticalDensity, "Optical density"),
        (ColumnRole.Hemoglobin, StreamKind.Hemoglobin, "Hemoglobin"),
        (ColumnRole.Eeg, StreamKind.Eeg, "EEG"),
        (ColumnRole.Aux, StreamKind.Aux, "Aux"),
    ];

    /// <summary>
    /// Returns a stream for each kind of signal in a mapping, and refuses a mapping that cannot be used.
    /// </summary>
    public static List<TableChannels> Of(TableMapping mapping, IReadOnlyList<string> headings)
    {
        var streams = new List<TableChannels>();
        foreach (var (role, kind, name) in Kinds)
        {
            var mapped = mapping.Columns.Index().Where(column => column.Item.Role == role);
            var columns = mapped.Select(column => Describe(column.Index, column.Item, headings[column.Index])).ToList();
            if (columns.Count > 0)
            {
                streams.Add(new TableChannels(name, kind, columns));
            }
        }

        var byKey = streams.SelectMany(stream => stream.Columns.GroupBy(column => column.Channel.Key));
        if (byKey.FirstOrDefault(columns => columns.Count() > 1) is { } repeated)
        {
            var numbers = string.Join(" and ", repeated.Select(column => column.Index + 1));
            throw new InputException($"Columns {numbers} are both the channel \"{repeated.Key}\". Rename or skip one.");
        }

        if (streams.Count == 0)
        {
            throw new InputException("It has no column of signal.");
        }

        return streams;
    }

    public Channel[] Channels() => [.. Columns.Select(column => column.Channel)];

    private static Column Describe(int index, ColumnMapping mapping, string heading)
    {
        var name = mapping.Name.Trim();
        var unit = mapping.Unit.Trim();
        var unitOrArbitrary = unit.Length > 0 ? unit : Units.Arbitrary;
        var opticalKey = ColumnGuess.OpticalKeyOf(name);
        InputException Problem(string cause) => new($"Column {index + 1}, \"{heading}\": {cause}");

        if (mapping.Role is ColumnRole.Intensity or ColumnRole.OpticalDensity)
        {
            if (opticalKey is not WavelengthKey)
            {
                throw Problem("name it by source, detector and wavelength, such as S1_D1 760.");
            }

            var lightUnit = mapping.Role == ColumnRole.Intensity ? unitOrArbitrary : Units.OpticalDensity;
            return new Column(index, new Channel(opticalKey, lightUnit), Factor: 1);
        }

        if (mapping.Role == ColumnRole.Hemoglobin)
        {
            if (opticalKey is not HemoglobinKey)
            {
                throw Problem("name it by source, detector and kind, such as S1_D1 hbo.");
            }

            var factor = MicromolarPer(unit);
            return new Column(index, new Channel(opticalKey, factor is null ? unit : Units.Micromolar), factor ?? 1);
        }

        if (name.Length == 0)
        {
            throw Problem("give the channel a name.");
        }

        var key = new LabelKey(name);
        if (mapping.Role == ColumnRole.Eeg)
        {
            var factor = MicrovoltsPer(unit) ?? throw Problem($"\"{unit}\" is not a unit of EEG. Use µV, mV or V.");
            return new Column(index, new Channel(key, Units.Microvolt), factor);
        }

        return new Column(index, new Channel(key, unitOrArbitrary), Factor: 1);
    }

    private static double? MicromolarPer(string unit)
    {
        if (unit.Length == 0)
        {
            return 1;
        }

        // A heading in lower case writes µM as "um".
        var isLowerCaseMolar = unit.EndsWith('m') && unit.Length <= 2;
        return ConcentrationUnits.MicromolarPer(isLowerCaseMolar ? $"{unit[..^1]}M" : unit);
    }

    private static double? MicrovoltsPer(string unit) =>
        unit.ToLowerInvariant() switch
        {
            "" or "uv" or "µv" or "μv" or "microvolt" or "microvolts" => 1,
            "mv" => 1e3,
            "v" => 1e6,
            "nv" => 1e-3,
            _ => null,
        };

    /// <summary>
    /// Names a table's column, its channel, and the factor that brings its values to the channel's unit.
    /// </summary>
    public readonly record struct Column(int Index, Channel Channel, double Factor);
}
