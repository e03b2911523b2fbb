namespace NirsLab.Formats.Snirf;

/// <summary>Reads a block's measurement list, stored as a group per channel or as one group of arrays.</summary>
internal static class MeasurementListReader
{
    public static IReadOnlyList<Measurement> Read(Hdf5Group block, SnirfContext context)
    {
        var wavelengthsNm = context.Optional("probe/wavelengths", () => context.Probe?.Numbers("wavelengths"))?.Values
            ?? [];
        var hasLocalIndices =
            context.Optional("probe/useLocalIndex", () => context.Probe?.Number("useLocalIndex")) is not (null or 0);
        IEnumerable<Hdf5Group> groups = block.Group("measurementLists") is { } compact
            ? [compact]
            : block.Indexed("measurementList").Select(name => block.Group(name)!);

        var measurements = new List<Measurement>();
        var modules = new List<(int Source, int Detector)>();
        foreach (var group in groups)
        {
            Table<double>? Optional(string field) =>
                context.Optional($"measurementList/{field}", () => group.Numbers(field));
            Table<string>? OptionalTexts(string field) =>
                context.Optional($"measurementList/{field}", () => group.Texts(field));

            var sources = group.Numbers("sourceIndex");
            var detectors = group.Numbers("detectorIndex");
            var types = group.Numbers("dataType");
            var wavelengths = Optional("wavelengthIndex");
            var actualWavelengthsNm = Optional("wavelengthActual");
            var labels = OptionalTexts("dataTypeLabel");
            var units = OptionalTexts("dataUnit");
            var sourceModules = hasLocalIndices ? Optional("sourceModuleIndex") ?? Optional("moduleIndex") : null;
            var detectorModules = hasLocalIndices ? Optional("detectorModuleIndex") ?? Optional("moduleIndex") : null;
            if (types is null && labels is null)
            {
                context.Notices.Add("Channels that state no data type were taken for continuous-wave intensity.");
            }

            int DataType(int entry)
            {
                if (types is not null)
                {
                    return IntegerAt(types, entry);
                }

                return labels is null ? Measurement.ContinuousWave : Measurement.Processed;
            }

            double WavelengthNm(int entry)
            {
                var number = IntegerAt(wavelengths, entry);
                var isListed = number >= 1 && number <= wavelengthsNm.Length;
                return isListed ? wavelengthsNm[number - 1] : At(actualWavelengthsNm, entry);
            }

            var isCompact = group.Name == "measurementLists";
            var entryCount = isCompact ? (sources?.Values.Length ?? 0) : 1;
            for (var entry = 0; entry < entryCount; entry++)
            {
                var measurement = new Measurement(
                    Column: measurements.Count,
                    Source: IntegerAt(sources, entry),
                    Detector: IntegerAt(detectors, entry),
                    DataType: DataType(entry),
                    Label: At(labels, entry)?.Trim() ?? "",
                    Unit: SnirfUnits.FromFile(At(units, entry)),
                    WavelengthNm: WavelengthNm(entry)
                );
                measurements.Add(measurement);

                var sourceModule = Math.Max(1, IntegerAt(sourceModules, entry));
                var detectorModule = Math.Max(1, IntegerAt(detectorModules, entry));
                modules.Add((sourceModule, detectorModule));
            }
        }

        return modules.Any(module => module != (1, 1))
            ? NumberedAcrossModules(measurements, modules, context.Notices)
            : measurements;
    }

    private static Measurement[] NumberedAcrossModules(
        List<Measurement> measurements,
        List<(int Source, int Detector)> modules,
        List<string> notices
    )
    {
        var sources = measurements.Max(measurement => measurement.Source);
        var detectors = measurements.Max(measurement => measurement.Detector);
        notices.Add(
            $"Optodes are numbered within modules. Each module was assumed to have {sources} of the sources and "
                + $"{detectors} of the detectors, in order."
        );
        return
        [
            .. measurements.Zip(modules, (measurement, module) =>
                measurement with
                {
                    Source = ((module.Source - 1) * sources) + measurement.Source,
                    Detector = ((module.Detector - 1) * detectors) + measurement.Detector,
                }
            ),
        ];
    }

    /// <summary>Returns a channel's value of a field, in which a single value stands for every channel.</summary>
    private static T? At<T>(Table<T>? field, int entry)
    {
        if (field is null)
        {
            return default;
        }

        return field.Values is [var shared] ? shared : field.Values.ElementAtOrDefault(entry);
    }

    /// <summary>Returns a channel's value of a field, or 0 if that is no whole number.</summary>
    private static int IntegerAt(Table<double>? field, int entry)
    {
        var value = At(field, entry);
        return double.IsInteger(value) ? (int)value : 0;
    }
}
