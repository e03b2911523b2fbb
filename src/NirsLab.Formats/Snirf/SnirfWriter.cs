using System.Globalization;
using System.Runtime.InteropServices;
using PureHDF;

namespace NirsLab.Formats.Snirf;

/// <summary>Writes SNIRF 1.1, in seconds and millimetres, with no value rounded or rescaled.</summary>
internal static class SnirfWriter
{
    /// <summary>NirsLab stores <see cref="Montage.AssumedDistanceMm"/> in this tag.</summary>
    public const string AssumedDistanceTag = "AssumedSourceDetectorDistanceMm";

    /// <summary>
    /// NirsLab sets this tag so that a probe of unusual size is not read back as having a wrong length unit.
    /// </summary>
    public const string LengthUnitConfirmedTag = "LengthUnitConfirmed";

    private const string Unknown = "unknown";

    public static IReadOnlyList<string> Write(Recording recording, Stream output)
    {
        var optical = recording.Streams.Where(stream => HasSamples(stream) && stream.Info.IsOptical).ToArray();
        var others = recording.Streams.Where(stream => HasSamples(stream) && !stream.Info.IsOptical).ToArray();
        if (optical.Length == 0)
        {
            throw new InputException("SNIRF needs optical samples, and this recording has none.");
        }

        var keys = optical
            .SelectMany(stream => stream.Info.Channels)
            .Select(channel => (OpticalKey)channel.Key)
            .ToList();
        OptodePair[] pairs = [.. keys.Select(key => key.Pair).Distinct()];
        double[] wavelengthsNm = [.. keys.OfType<WavelengthKey>().Select(key => key.WavelengthNm).Distinct().Order()];
        var nirs = new H5Group
        {
            ["metaDataTags"] = Tags(recording, pairs, optical, others),
            ["probe"] = ProbeWriter.Group(recording.Montage, pairs, wavelengthsNm),
        };
        AddIndexed(nirs, "data", optical.Select(stream => DataBlock(stream, wavelengthsNm)));
        AddIndexed(nirs, "stim", recording.Markers.GroupBy(marker => marker.Label).Select(Stimulus));
        AddIndexed(nirs, "aux", others.SelectMany(AuxInputs));

        // This lays the file out and reserves the signals' room, which is then filled a block at a time.
        var file = new H5File { ["formatVersion"] = "1.1", ["nirs"] = nirs };
        file.BeginWrite(output, new H5WriteOptions(PreferCompactDatasetLayout: false)).Dispose();
        WriteSignals(optical, others, output);

        var notices = new List<string>();
        foreach (var stream in recording.Streams.Where(stream => !HasSamples(stream)))
        {
            notices.Add($"The stream \"{stream.Info.Name}\" has no samples, and was left out.");
        }

        foreach (var stream in others.Where(stream => stream.Info.Kind == StreamKind.Eeg))
        {
            notices.Add(
                $"SNIRF has no place for EEG, so other programs see \"{stream.Info.Name}\" as aux inputs, "
                    + "on the optical time base and without electrode positions."
            );
        }

        return notices;
    }

    /// <summary>
    /// Writes a tiny recording to memory, so that the writer gets compiled. That takes longer than writing an hour's
    /// recording does.
    /// </summary>
    public static void WarmUp()
    {
        var channel = new Channel(new HemoglobinKey(new OptodePair(1, 1), Chromophore.Hbo), Units.Micromolar);
        var info = new StreamInfo("Hemoglobin", StreamKind.Hemoglobin, RateHz: 1, [channel]);
        var stream = new RecordedStream(info, new SampleBlock([0, 1], [0, 0], 1));
        var source = new Optode(1, "S1", new Point3(0, 0, 0), null);
        var detector = new Optode(1, "D1", new Point3(30, 0, 0), null);
        var recording = new Recording([stream], new Montage([source], [detector]), [new Marker(0, 1, "cue")]);

        using var memory = new MemoryStream();
        Write(recording, memory);
    }

    public static H5Dataset Matrix<T>(T[] values, int columns) =>
        new(values, fileDims: [(ulong)(values.Length / columns), (ulong)columns]);

    private static bool HasSamples(RecordedStream stream) =>
        stream.TimesSeconds.Length > 0 && stream.Info.Channels.Count > 0;

    private static H5Dataset EmptyDataset(RecordedStream stream, int columns) =>
        new H5Dataset<double[]>(fileDims: [(ulong)stream.TimesSeconds.Length, (ulong)columns]);

    private static void WriteSignals(RecordedStream[] optical, RecordedStream[] others, Stream output)
    {
        long[] blockAddresses;
        long[] auxAddresses;
        output.Position = 0;
        using (var file = H5File.Open(output, leaveOpen: true))
        {
            var groups = file.Group("nirs").Children().OfType<IH5Group>().ToDictionary(group => group.Name);
            blockAddresses = SignalAddresses(groups, "data", optical.Length);
            auxAddresses = SignalAddresses(groups, "aux", others.Sum(stream => stream.Info.Channels.Count));
        }

        foreach (var (stream, address) in optical.Zip(blockAddresses))
        {
            output.Position = address;
            WriteRows(stream, output);
        }

        foreach (var stream in others)
        {
            ColumnWriter.Write(stream, auxAddresses[..stream.Info.Channels.Count], output);
            auxAddresses = auxAddresses[stream.Info.Channels.Count..];
        }
    }

    private static long[] SignalAddresses(Dictionary<string, IH5Group> groups, string prefix, int count)
    {
        var signals = Enumerable
            .Range(1, count)
            .Select(number => groups[$"{prefix}{number}"].Dataset("dataTimeSeries"));
        return [.. signals.Select(signal => PureHdfInternals.PlainAddress(signal)!.Value)];
    }

    private static void WriteRows(RecordedStream stream, Stream output)
    {
        foreach (var block in ColumnWriter.CountedBlocks(stream))
        {
            // A block is written in pieces, since a span holds at most 2 GB.
            for (var start = 0; start < block.Values.Length; start += RecordedStream.ValuesPerBlock)
            {
                var count = Math.Min(RecordedStream.ValuesPerBlock, block.Values.Length - start);
                output.Write(MemoryMarshal.AsBytes(block.Values.AsSpan(start, count)));
            }
        }
    }

    private static void AddIndexed(H5Group parent, string prefix, IEnumerable<H5Group> groups)
    {
        foreach (var (index, group) in groups.Index())
        {
            parent[$"{prefix}{index + 1}"] = group;
        }
    }

    private static H5Group Tags(
        Recording recording,
        OptodePair[] pairs,
        RecordedStream[] optical,
        RecordedStream[] others
    )
    {
        var tags = new H5Group
        {
            ["SubjectID"] = string.IsNullOrEmpty(recording.SubjectCode) ? Unknown : recording.SubjectCode,
            ["MeasurementDate"] = recording.StartedUtc?.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture) ?? Unknown,

            // MNE 1.3 replaces the whole date if the time has a fraction.
            ["MeasurementTime"] = recording.StartedUtc?.ToString("HH:mm:ss'Z'", CultureInfo.InvariantCulture)
                ?? Unknown,
            ["LengthUnit"] = "mm",
            ["TimeUnit"] = "s",
            ["FrequencyUnit"] = "Hz",
            [StreamsTag.Name] = StreamsTag.Describe(optical, others, recording.Montage).ToJson(),
        };
        if (recording.Montage.AssumedDistanceMm is { } distanceMm)
        {
            tags[AssumedDistanceTag] = distanceMm;
        }

        if (recording.MissingSignal is not null)
        {
            tags["MissingSignal"] = recording.MissingSignal;
        }

        var positionsOnly = recording.Montage with { AssumedDistanceMm = null };
        if (
            !LengthUnits.IsPlausible(
                [.. pairs.Select(positionsOnly.DistanceMm).OfType<double>()],
                millimetresPerUnit: 1
            )
        )
        {
            tags[LengthUnitConfirmedTag] = "yes";
        }

        return tags;
    }

    private static H5Group DataBlock(RecordedStream stream, double[] wavelengthsNm)
    {
        var block = new H5Group
        {
            ["dataTimeSeries"] = EmptyDataset(stream, stream.Info.Channels.Count),
            ["time"] = Times(stream),
        };
        AddIndexed(
            block,
            "measurementList",
            stream.Info.Channels.Select(channel => MeasurementList(channel, stream.Info.Kind, wavelengthsNm))
        );
        return block;
    }

    /// <summary>
    /// Returns a stream's times. One time gives no rate, so a lone sample is written as start and spacing.
    /// </summary>
    private static double[] Times(RecordedStream stream) =>
        stream.TimesSeconds is [var only] ? [only, 1 / stream.Info.RateHz] : stream.TimesSeconds;

    private static H5Group MeasurementList(Channel channel, StreamKind kind, double[] wavelengthsNm)
    {
        var key = (OpticalKey)channel.Key;
        var list = new H5Group
        {
            ["sourceIndex"] = key.Pair.Source,
            ["detectorIndex"] = key.Pair.Detector,
            ["wavelengthIndex"] = key is WavelengthKey light ? Array.IndexOf(wavelengthsNm, light.WavelengthNm) + 1 : 1,
            ["dataType"] = kind == StreamKind.Intensity ? Measurement.ContinuousWave : Measurement.Processed,
            ["dataTypeIndex"] = 1,
        };
        if (kind != StreamKind.Intensity)
        {
            list["dataTypeLabel"] = (key as HemoglobinKey)?.Chromophore switch
            {
                Chromophore.Hbo => "HbO",
                Chromophore.Hbr => "HbR",
                Chromophore.Hbt => "HbT",
                _ => "dOD",
            };
        }

        return kind == StreamKind.OpticalDensity ? list : WithUnit(list, channel);
    }

    private static H5Group Stimulus(IGrouping<string, Marker> markers) =>
        new()
        {
            ["name"] = markers.Key,
            ["data"] = Matrix(
                [.. markers.SelectMany(marker => new[] { marker.OnsetSeconds, marker.DurationSeconds, marker.Value })],
                columns: 3
            ),
        };

    private static IEnumerable<H5Group> AuxInputs(RecordedStream stream)
    {
        // All inputs share one dataset of times, since a copy for each would double the file.
        var times = new H5Dataset(Times(stream));
        return stream.Info.Channels.Select(channel =>
            WithUnit(
                new H5Group
                {
                    ["name"] = channel.Name,
                    ["dataTimeSeries"] = EmptyDataset(stream, columns: 1),
                    ["time"] = times,
                },
                channel
            )
        );
    }

    private static H5Group WithUnit(H5Group group, Channel channel)
    {
        if (SnirfUnits.ToFile(channel.Unit) is { } unit)
        {
            group["dataUnit"] = unit;
        }

        return group;
    }
}
