using System.Globalization;
using System.Runtime.InteropServices;
using PureHDF;

namespace NirsLab.Formats.Snirf;

/// <summary>Writes SNIRF 1.1, in seconds and millimetres, with no value rounded or rescaled.</summary>
internal static class SnirfWriter
{
    /// <summary>A tag of our own for <see cref="Montage.AssumedDistanceMm"/>.</summary>
    public const string AssumedDistanceTag = "AssumedSourceDetectorDistanceMm";

    /// <summary>A tag of our own that keeps a probe of unusual size from being taken for a mislabelled one.</summary>
    public const string LengthUnitConfirmedTag = "LengthUnitConfirmed";

    private const string Unknown = "unknown";

    public static IReadOnlyList<string> Write(Recording recording, Stream output)
    {
        var streams = recording.Streams.Where(HasSamples).ToLookup(stream => stream.Info.IsOptical);
        if (!streams.Contains(true))
        {
            throw new InputException("SNIRF needs optical samples, and this recording has none.");
        }

        var keys = streams[true]
            .SelectMany(stream => stream.Info.Channels)
            .Select(channel => (OpticalKey)channel.Key)
            .ToList();
        OptodePair[] pairs = [.. keys.Select(key => key.Pair).Distinct()];
        double[] wavelengthsNm = [.. keys.OfType<WavelengthKey>().Select(key => key.WavelengthNm).Distinct().Order()];
        var nirs = new H5Group
        {
            ["metaDataTags"] = Tags(recording, pairs, streams),
            ["probe"] = ProbeWriter.Group(recording.Montage, pairs, wavelengthsNm),
        };
        AddIndexed(nirs, "data", streams[true].Select(stream => DataBlock(stream, wavelengthsNm)));
        AddIndexed(nirs, "stim", recording.Markers.GroupBy(marker => marker.Label).Select(Stimulus));
        AddIndexed(nirs, "aux", streams[false].SelectMany(AuxInputs));

        // This lays the file out and reserves the signals' room, which is then filled a block at a time.
        new H5File { ["formatVersion"] = "1.1", ["nirs"] = nirs }
            .BeginWrite(output, new H5WriteOptions(PreferCompactDatasetLayout: false))
            .Dispose();
        WriteSignals([.. streams[true]], [.. streams[false]], output);
        return
        [
            .. recording
                .Streams.Where(stream => !HasSamples(stream))
                .Select(stream => $"The stream \"{stream.Info.Name}\" has no samples, and was left out."),
            .. streams[false]
                .Where(stream => stream.Info.Kind == StreamKind.Eeg)
                .Select(stream =>
                    $"SNIRF has no place for EEG, so other programs see \"{stream.Info.Name}\" as aux inputs, on the optical time base and without electrode positions."
                ),
        ];
    }

    /// <summary>Writes two samples to memory. Compiling the writer takes longer than writing an hour's recording does.</summary>
    public static void WarmUp()
    {
        var info = new StreamInfo(
            "Hemoglobin",
            StreamKind.Hemoglobin,
            1,
            [new Channel(new HemoglobinKey(new OptodePair(1, 1), Chromophore.Hbo), Units.Micromolar)]
        );
        var montage = new Montage(
            [new Optode(1, "S1", new Point3(0, 0, 0), null)],
            [new Optode(1, "D1", new Point3(30, 0, 0), null)]
        );
        using var memory = new MemoryStream();
        Write(
            new Recording(
                [new RecordedStream(info, new SampleBlock([0, 1], [0, 0], 1))],
                montage,
                [new Marker(0, 1, "cue")]
            ),
            memory
        );
    }

    public static H5Dataset Matrix<T>(T[] values, int columns) =>
        new(values, fileDims: [(ulong)(values.Length / columns), (ulong)columns]);

    private static bool HasSamples(RecordedStream stream) =>
        stream.TimesSeconds.Length > 0 && stream.Info.Channels.Count > 0;

    private static H5Dataset Reserved(RecordedStream stream, int columns) =>
        new H5Dataset<double[]>(fileDims: [(ulong)stream.TimesSeconds.Length, (ulong)columns]);

    private static void WriteSignals(RecordedStream[] optical, RecordedStream[] others, Stream output)
    {
        long[] blocks,
            inputs;
        output.Position = 0;
        using (var file = H5File.Open(output, leaveOpen: true))
        {
            var groups = file.Group("nirs").Children().OfType<IH5Group>().ToDictionary(group => group.Name);
            long[] Addresses(string prefix, int count) =>
                [
                    .. Enumerable
                        .Range(1, count)
                        .Select(number =>
                            PureHdfInternals.PlainAddress(groups[$"{prefix}{number}"].Dataset("dataTimeSeries"))!.Value
                        ),
                ];

            (blocks, inputs) = (
                Addresses("data", optical.Length),
                Addresses("aux", others.Sum(stream => stream.Info.Channels.Count))
            );
        }

        foreach (var (stream, address) in optical.Zip(blocks))
        {
            output.Position = address;
            foreach (var block in ColumnWriter.Exactly(stream))
            {
                // In pieces, since a span holds at most 2 GB.
                for (var start = 0; start < block.Values.Length; start += RecordedStream.ValuesPerBlock)
                {
                    output.Write(
                        MemoryMarshal.AsBytes(
                            block.Values.AsSpan(
                                start,
                                Math.Min(RecordedStream.ValuesPerBlock, block.Values.Length - start)
                            )
                        )
                    );
                }
            }
        }

        foreach (var stream in others)
        {
            ColumnWriter.Write(stream, inputs[..stream.Info.Channels.Count], output);
            inputs = inputs[stream.Info.Channels.Count..];
        }
    }

    private static void AddIndexed(H5Group parent, string prefix, IEnumerable<H5Group> groups)
    {
        foreach (var (index, group) in groups.Index())
        {
            parent[$"{prefix}{index + 1}"] = group;
        }
    }

    private static H5Group Tags(Recording recording, OptodePair[] pairs, ILookup<bool, RecordedStream> streams)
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
            [StreamsTag.Name] = new StreamsTag(
                [.. streams[true].Select(stream => stream.Info.Name)],
                [
                    .. streams[false]
                        .Select(stream => new StreamsTag.Other(
                            stream.Info.Name,
                            stream.Info.Kind == StreamKind.Eeg,
                            stream.Info.Channels.Count
                        )),
                ],
                [.. recording.Montage.Electrodes]
            ).ToJson(),
        };
        if (recording.Montage.AssumedDistanceMm is { } distanceMm)
        {
            tags[AssumedDistanceTag] = distanceMm;
        }

        var measured = recording.Montage with { AssumedDistanceMm = null };
        if (!LengthUnits.IsPlausible([.. pairs.Select(measured.DistanceMm).OfType<double>()], millimetresPerUnit: 1))
        {
            tags[LengthUnitConfirmedTag] = "yes";
        }

        return tags;
    }

    private static H5Group DataBlock(RecordedStream stream, double[] wavelengthsNm)
    {
        var block = new H5Group
        {
            ["dataTimeSeries"] = Reserved(stream, stream.Info.Channels.Count),
            ["time"] = Times(stream),
        };
        AddIndexed(
            block,
            "measurementList",
            stream.Info.Channels.Select(channel => MeasurementList(channel, stream.Info.Kind, wavelengthsNm))
        );
        return block;
    }

    /// <summary>One time gives no rate, so a lone sample is written as start and spacing.</summary>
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
        // One dataset under every input's name: a copy for each would double the file.
        var times = new H5Dataset(Times(stream));
        return stream.Info.Channels.Select(channel =>
            WithUnit(
                new H5Group
                {
                    ["name"] = channel.Name,
                    ["dataTimeSeries"] = Reserved(stream, columns: 1),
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
