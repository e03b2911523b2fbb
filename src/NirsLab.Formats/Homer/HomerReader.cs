using System.Globalization;
using NirsLab.Formats.Matlab;

namespace NirsLab.Formats.Homer;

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
        var (kind, signalName) =
            file["d"] is null or MatMatrix { Values: [] } && file["dod"] is not null
                ? (StreamKind.OpticalDensity, "dod")
                : (StreamKind.Intensity, "d");
        var signal = Required(file, file[signalName], $"signal ({signalName})");
        var keys = Keys(file);
        var stored = Required(file, file["t"], "sample times (t)").Values;

        List<string> notices = file.Fault is { } fault
            ? [$"The file is {fault}. The signal is whole, but markers or aux inputs may be missing."]
            : [];
        notices.AddRange(
            file.Variables.Where(variable => variable.Value is MatUnreadable)
                .Select(variable => $"The variable {variable.Key} is broken and was skipped.")
        );
        var isTransposed = signal.Columns != keys.Length;
        if (isTransposed)
        {
            notices.Add(
                signal.Rows == keys.Length
                    ? "The signal is stored channels by samples, and was transposed."
                    : throw new InputException(
                        $"It has {signal.Columns} columns of data but describes {keys.Length} channels. Export the recording again."
                    )
            );
        }

        var rows = isTransposed ? signal.Columns : signal.Rows;
        var axis = TimeAxis.From(stored, rows, unitsPerSecond: 1, "the variable t", notices);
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
            throw new InputException(
                (file.Fault ?? (value is MatUnreadable ? "damaged" : null)) is { } fault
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
        if (list.Columns < 4)
        {
            throw new InputException(
                "Its channel list (SD.MeasList) does not have four columns. Export the recording again."
            );
        }

        return
        [
            .. Enumerable
                .Range(0, list.Rows)
                .Select(row =>
                {
                    if (!OptodeRows.IsNumber(list[row, 0]) || !OptodeRows.IsNumber(list[row, 1]))
                    {
                        throw new InputException(
                            $"Channel {row + 1} has no valid source or detector number (they count from 1). Export the recording again."
                        );
                    }

                    if (
                        !double.IsInteger(list[row, 3])
                        || wavelengthsNm.ElementAtOrDefault((int)list[row, 3] - 1)
                            is not (> 0 and < double.PositiveInfinity and var wavelengthNm)
                    )
                    {
                        throw new InputException(
                            $"Channel {row + 1} names a wavelength that the probe does not list. Export the recording again."
                        );
                    }

                    return new WavelengthKey(new OptodePair((int)list[row, 0], (int)list[row, 1]), wavelengthNm);
                }),
        ];
    }

    private static (int[] Columns, Channel[] Channels) Channels(
        WavelengthKey[] keys,
        StreamKind kind,
        MatValue? extras,
        List<string> notices
    )
    {
        var all = Enumerable.Range(0, keys.Length).ToArray();
        var original = extras?["columns"]?.Numbers?.Values.Select(column => (int)column - 1).ToArray();
        int[] columns =
        [
            .. (original is not null && original.Order().SequenceEqual(all) ? original : all).DistinctBy(column =>
                keys[column]
            ),
        ];
        if (columns.Length < all.Length)
        {
            var repeated = all.Except(columns).Select(column => keys[column].ToString()).Distinct();
            notices.Add(
                $"Only the first column was read of channels that are listed more than once: {StreamNotices.List(repeated)}."
            );
        }

        var units = Texts(extras?["units"], keys.Length);
        return (
            columns,
            [
                .. columns.Select(column => new Channel(
                    keys[column],
                    kind == StreamKind.OpticalDensity ? Units.OpticalDensity : units?[column] ?? Units.Arbitrary
                )),
            ]
        );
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
        var names = Texts(file["SD"]?["auxChannels"], columns.Length);
        var units = Texts(file[HomerFormat.ExtrasVariable]?["auxUnits"], columns.Length);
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

    private static string[]? Texts(MatValue? value, int count) =>
        value?.Texts is { } texts && texts.Length == count ? texts : null;

    private static SampleBlock Samples(MatMatrix matrix, bool isTransposed, double[] times, int[] columns)
    {
        var values = new double[times.Length * columns.Length];
        for (var (sample, index) = (0, 0); sample < times.Length; sample++)
        {
            foreach (var column in columns)
            {
                values[index++] = isTransposed ? matrix[column, sample] : matrix[sample, column];
            }
        }

        return new SampleBlock(times, values, columns.Length);
    }

    private static DateTime? Start(MatFile file, double originSeconds) =>
        DateTime.TryParseExact(
            file[HomerFormat.ExtrasVariable]?["startedUtc"]?.Text,
            "O",
            CultureInfo.InvariantCulture,
            DateTimeStyles.AdjustToUniversal,
            out var start
        )
        && start.Year is >= 1900 and <= 9000
        && Math.Abs(originSeconds) < TimeSpan.SecondsPerDay
            ? DateTime.SpecifyKind(start, DateTimeKind.Utc).AddSeconds(originSeconds)
            : null;
}
