using System.Globalization;
using NirsLab.Formats.Matlab;

namespace NirsLab.Formats.Homer;

/// <summary>Reads a recording from the variables of a <c>.nirs</c> file.</summary>
internal static class HomerReader
{
    public static Recording Read(string path, ReadOptions options)
    {
        var file = MatFile.Read(
            path,
            "d",
            "dod",
            "t",
            "SD",
            "SD3D",
            "ml",
            "s",
            "CondNames",
            "aux",
            "aux10",
            HomerFormat.ExtrasVariable
        );
        var hasOnlyDensity = file["d"] is (null or MatMatrix { Values: [] }) && file["dod"] is not null;
        var kind = hasOnlyDensity ? StreamKind.OpticalDensity : StreamKind.Intensity;
        var signalName = hasOnlyDensity ? "dod" : "d";
        var signal = Required(file, file[signalName], $"signal ({signalName})");
        var keys = Keys(file);
        var storedTimes = Required(file, file["t"], "sample times (t)").Values;

        var notices = new List<string>();
        if (file.Fault is not null)
        {
            notices.Add($"The file is {file.Fault}. The signal is whole, but markers or aux inputs may be missing.");
        }

        foreach (var (name, _) in file.Variables.Where(variable => variable.Value is MatUnreadable))
        {
            notices.Add($"The variable {name} is broken and was skipped.");
        }

        var isTransposed = signal.Columns != keys.Length;
        if (isTransposed && signal.Rows != keys.Length)
        {
            throw new InputException(
                $"It has {signal.Columns} columns of data but describes {keys.Length} channels. "
                    + "Export the recording again."
            );
        }

        if (isTransposed)
        {
            notices.Add("The signal is stored channels by samples, and was transposed.");
        }

        var rows = isTransposed ? signal.Columns : signal.Rows;
        var axis = TimeAxis.From(storedTimes, rows, unitsPerSecond: 1, "the variable t", notices);
        var times = Array.ConvertAll(axis.Seconds, time => time - axis.Seconds[0]);
        var (columns, channels) = Channels(keys, kind, file[HomerFormat.ExtrasVariable], notices);
        var main = new RecordedStream(
            new StreamInfo(kind == StreamKind.Intensity ? "Intensity" : "Optical density", kind, axis.RateHz, channels),
            Samples(signal, isTransposed, times, columns)
        );

        var montage = HomerProbe.Read(file, main.Info.Pairs(), options, notices);
        var markers = HomerStimuli.Read(file, axis.Seconds, rows, notices);
        RecordedStream[] streams = Aux(file, main, rows, notices) is { } aux ? [main, aux] : [main];
        return new Recording(streams, montage, markers)
        {
            Notices = notices,
            StartedUtc = Start(file, axis.Seconds[0]),
        };
    }

    private static MatMatrix Required(MatFile file, MatValue? value, string what)
    {
        if (value is not MatMatrix { Values.Length: > 0 } matrix)
        {
            var fault = file.Fault ?? (value is MatUnreadable ? "damaged" : null);
            throw new InputException(
                fault is not null
                    ? $"It is {fault}, and has lost its {what}. Copy or export it again."
                    : $"It is a MATLAB file, but holds no {what} as Homer stores it. Export the recording again."
            );
        }

        return matrix;
    }

    private static WavelengthKey[] Keys(MatFile file)
    {
        var list = Required(
            file,
            file["SD"]?["MeasList"] ?? file["SD3D"]?["MeasList"] ?? file["ml"],
            "channel list (SD.MeasList)"
        );
        var wavelengthsNm = Required(
            file,
            file["SD"]?["Lambda"] ?? file["SD3D"]?["Lambda"],
            "wavelengths (SD.Lambda)"
        ).Values;
        return HomerMeasurementList.Read(list, wavelengthsNm);
    }

    private static (int[] Columns, Channel[] Channels) Channels(
        WavelengthKey[] keys,
        StreamKind kind,
        MatValue? extras,
        List<string> notices
    )
    {
        var allColumns = Enumerable.Range(0, keys.Length).ToArray();

        // NirsLab writes the columns in Homer's order, and stores their original order, which is restored here.
        var originalOrder = extras?["columns"]?.Numbers?.Values.Select(column => (int)column - 1).ToArray();
        var order =
            originalOrder is not null && originalOrder.Order().SequenceEqual(allColumns) ? originalOrder : allColumns;
        var columns = order.DistinctBy(column => keys[column]).ToArray();
        if (columns.Length < allColumns.Length)
        {
            var repeated = allColumns.Except(columns).Select(column => keys[column].ToString()).Distinct();
            notices.Add(
                "Only the first column was read of channels that are listed more than once: "
                    + $"{StreamNotices.List(repeated)}."
            );
        }

        var units = TextsIfCountIs(extras?["units"], keys.Length);
        string UnitOf(int column) =>
            kind == StreamKind.OpticalDensity ? Units.OpticalDensity : (units?[column] ?? Units.Arbitrary);
        var channels = Array.ConvertAll(columns, column => new Channel(keys[column], UnitOf(column)));
        return (columns, channels);
    }

    private static RecordedStream? Aux(MatFile file, RecordedStream main, int rows, List<string> notices)
    {
        var value = file["aux"] ?? file["aux10"];
        if (value is null or MatUnreadable or MatMatrix { Values: [] })
        {
            return null;
        }

        if (value is not MatMatrix matrix || (matrix.Rows != rows && matrix.Columns != rows))
        {
            notices.Add(
                "The aux inputs were skipped: they are not a number for each sample, and have no times of their own."
            );
            return null;
        }

        var columns = Enumerable.Range(0, matrix.Values.Length / rows).ToArray();
        var names = TextsIfCountIs(file["SD"]?["auxChannels"], columns.Length);
        var units = TextsIfCountIs(file[HomerFormat.ExtrasVariable]?["auxUnits"], columns.Length);
        var labels = UniqueNames.Of(
            columns.Select(column => names?[column] is { Length: > 0 } name ? name : $"aux{column + 1}")
        );
        Channel[] channels =
        [
            .. columns.Select(column => new Channel(new LabelKey(labels[column]), units?[column] ?? Units.Arbitrary)),
        ];
        return new RecordedStream(
            new StreamInfo("Aux", StreamKind.Aux, main.Info.RateHz, channels),
            Samples(matrix, matrix.Rows != rows, main.TimesSeconds, columns)
        );
    }

    private static string[]? TextsIfCountIs(MatValue? value, int count) =>
        value?.Texts is { } texts && texts.Length == count ? texts : null;

    private static SampleBlock Samples(MatMatrix matrix, bool isTransposed, double[] times, int[] columns)
    {
        var values = new double[times.Length * columns.Length];
        var index = 0;
        for (var sample = 0; sample < times.Length; sample++)
        {
            foreach (var column in columns)
            {
                values[index++] = isTransposed ? matrix[column, sample] : matrix[sample, column];
            }
        }

        return new SampleBlock(times, values, columns.Length);
    }

    private static DateTime? Start(MatFile file, double originSeconds)
    {
        var text = file[HomerFormat.ExtrasVariable]?["startedUtc"]?.Text;
        var isDate = DateTime.TryParseExact(
            text,
            "O",
            CultureInfo.InvariantCulture,
            DateTimeStyles.AdjustToUniversal,
            out var start
        );
        var isPlausible =
            isDate && StartTimes.IsPlausibleYear(start.Year) && Math.Abs(originSeconds) < TimeSpan.SecondsPerDay;
        return isPlausible ? DateTime.SpecifyKind(start, DateTimeKind.Utc).AddSeconds(originSeconds) : null;
    }
}
