namespace NirsLab.Formats.Snirf;

/// <summary>Turns each data block into one stream per kind of usable data, on the file's own time axis.</summary>
internal static class DataBlockReader
{
    // This many rows, spread over the recording, are enough to guess the unit from the values.
    private const int MaxRowsForUnitGuess = 2000;

    public static IReadOnlyList<RecordedStream> ReadAll(SnirfContext context)
    {
        var streams = new List<RecordedStream>();
        var unused = new List<Measurement>();
        var refusals = new List<(string Block, InputException Cause)>();
        foreach (var name in context.Nirs.Indexed("data"))
        {
            try
            {
                streams.AddRange(Read(context.Nirs.Group(name)!, context, unused));
            }
            catch (InputException refusal)
            {
                refusals.Add((name, refusal));
            }
        }

        var unusedKinds = StreamNotices.List(
            unused
                .CountBy(measurement => measurement.Description)
                .Select(kind => $"{kind.Key} (channels: {kind.Value})")
        );
        if (streams.Count == 0 && unused.Count > 0)
        {
            throw new InputException(
                $"It holds only {unusedKinds}. "
                    + "NirsLab reads intensity, optical density and hemoglobin: export one of those."
            );
        }

        if (streams.Count == 0)
        {
            throw refusals.Count > 0 ? refusals[0].Cause : NoSignal();
        }

        context.Notices.AddRange(
            refusals.Select(refusal => $"The block {refusal.Block} was skipped. {refusal.Cause.Message}")
        );
        if (unused.Count > 0)
        {
            context.Notices.Add($"Skipped what NirsLab does not use: {unusedKinds}.");
        }

        return streams;
    }

    private static InputException NoSignal() =>
        new("It holds no signal: there is no data in dataTimeSeries. Export the recording again with its data.");

    private static RecordedStream[] Read(Hdf5Group block, SnirfContext context, List<Measurement> unused)
    {
        var table = block.Signal("dataTimeSeries") ?? throw NoSignal();
        var measurements = MeasurementListReader.Read(block, context);

        // Frequency-domain amplitude follows the same law as continuous-wave intensity, so it is used if the block has
        // none of that.
        var hasContinuousWave = measurements.Any(measurement =>
            measurement is { DataType: Measurement.ContinuousWave, Kind: StreamKind.Intensity }
        );
        bool IsUsable(Measurement measurement) =>
            measurement.Kind is not null
            && !(hasContinuousWave && measurement.DataType == Measurement.ModulatedAmplitude);

        var usable = measurements.Where(IsUsable).ToList();
        unused.AddRange(measurements.Where(measurement => !IsUsable(measurement)));
        if (measurements.Count > 0 && usable.Count == 0)
        {
            return [];
        }

        var times = block.Numbers("time")?.Values
            ?? throw new InputException($"{block.Name} has no sample times. Export the recording again.");
        table = SamplesByChannels(table, measurements.Count, block.Name, context);
        table = WithOffsets(table, block, context);
        var axis = TimeAxis.From(times, table.Rows, context.TimeUnitsPerSecond, block.Name, context.Notices);
        return
        [
            .. usable
                .GroupBy(measurement => measurement.Kind!.Value)
                .Select(kind => ToStream(kind.Key, [.. kind], table, axis, context.Notices)),
        ];
    }

    private static Hdf5Rows SamplesByChannels(Hdf5Rows table, int channelCount, string blockName, SnirfContext context)
    {
        if (table.Columns == channelCount)
        {
            return table;
        }

        if (table.Rows != channelCount)
        {
            throw new InputException(
                $"{blockName} has {table.Columns} columns of data but describes {channelCount} channels. "
                    + "Export the recording again."
            );
        }

        context.IsTransposed |= !table.IsVector;
        context.Notices.Add($"{blockName} is stored channels by samples, and was transposed.");
        return table.Transposed();
    }

    private static Hdf5Rows WithOffsets(Hdf5Rows table, Hdf5Group block, SnirfContext context)
    {
        if (block.Numbers("dataOffset")?.Values is not { } offsets || offsets.All(offset => offset == 0))
        {
            return table;
        }

        // Without its offset an intensity is wrong, so this optional field cannot be skipped.
        if (offsets.Length != table.Columns)
        {
            throw new InputException(
                $"{block.Name} has {offsets.Length} offsets for {table.Columns} channels. Export the recording again."
            );
        }

        context.Notices.Add($"The dataOffset of {block.Name} was added to its values.");
        return table.Changed((value, column) => value + offsets[column]);
    }

    private static RecordedStream ToStream(
        StreamKind kind,
        Measurement[] all,
        Hdf5Rows table,
        TimeAxis axis,
        List<string> notices
    )
    {
        var kept = all.DistinctBy(measurement => measurement.Key()).ToArray();
        if (kept.Length < all.Length)
        {
            var repeated = all.Except(kept).Select(measurement => measurement.Key().ToString()).Distinct();
            notices.Add(
                "Only the first column was read of channels that are listed more than once: "
                    + $"{StreamNotices.List(repeated)}."
            );
        }

        if (kept.Any(measurement => measurement.DataType == Measurement.ModulatedAmplitude))
        {
            notices.Add("Frequency-domain amplitude was read as intensity.");
        }

        if (kind != StreamKind.Intensity && kept.Any(measurement => measurement.DataType != Measurement.Processed))
        {
            notices.Add("Channels whose data type is raw but whose label is processed were read by their label.");
        }

        var signal = table.Select([.. kept.Select(measurement => measurement.Column)]);
        var (name, units) = kind switch
        {
            StreamKind.Intensity => ("Intensity", kept.Select(measurement => measurement.Unit ?? Units.Arbitrary)),
            StreamKind.OpticalDensity => ("Optical density", kept.Select(_ => Units.OpticalDensity)),
            _ => ("Hemoglobin", ScaleToMicromolar(ref signal, axis.Seconds.Length, kept, notices)),
        };
        Channel[] channels = [.. kept.Zip(units, (measurement, unit) => new Channel(measurement.Key(), unit))];
        return signal.ToStream(new StreamInfo(name, kind, axis.RateHz, channels), axis.Seconds);
    }

    private static List<double> SomeValuesWithoutUnit(Hdf5Rows signal, int rows, Measurement[] channels)
    {
        var values = new List<double>();
        var count = Math.Min(rows, MaxRowsForUnitGuess);
        for (var index = 0; index < count; index++)
        {
            var row = (int)((long)index * rows / count);
            values.AddRange(signal.Read(row, 1).Where((_, column) => channels[column].Unit is null));
        }

        return values;
    }

    /// <summary>Scales hemoglobin to µM where its unit allows, and returns each channel's resulting unit.</summary>
    private static string[] ScaleToMicromolar(
        ref Hdf5Rows signal,
        int rows,
        Measurement[] channels,
        List<string> notices
    )
    {
        string? guess = null;
        if (channels.Any(channel => channel.Unit is null))
        {
            guess = ConcentrationUnits.Guess(SomeValuesWithoutUnit(signal, rows, channels));
            notices.Add($"The hemoglobin values have no unit. From their size, {guess} was assumed.");
        }

        var units = Array.ConvertAll(channels, channel => channel.Unit ?? guess!);
        var factors = Array.ConvertAll(units, ConcentrationUnits.MicromolarPer);
        foreach (var unit in units.Where((_, channel) => factors[channel] is null))
        {
            notices.Add($"Hemoglobin in \"{unit}\" cannot be converted to µM, and keeps its values and unit.");
        }

        if (factors.Any(factor => factor is not (null or 1)))
        {
            signal = signal.Changed((value, channel) => value * (factors[channel] ?? 1));
        }

        return [.. units.Select((unit, channel) => factors[channel] is null ? unit : Units.Micromolar)];
    }
}
