using System.Globalization;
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

    public static void Write(Recording recording, Stream output)
    {
        var streams = recording.Streams.Where(stream => stream.Samples.Values.Length > 0).ToLookup(stream => stream.Info.IsOptical);
        if (!streams.Contains(true))
        {
            throw new InputException("SNIRF needs optical samples, and this recording has none.");
        }

        var keys = streams[true].SelectMany(stream => stream.Info.Channels).Select(channel => (OpticalKey)channel.Key).ToList();
        OptodePair[] pairs = [.. keys.Select(key => key.Pair).Distinct()];
        double[] wavelengthsNm = [.. keys.OfType<WavelengthKey>().Select(key => key.WavelengthNm).Distinct().Order()];
        var nirs = new H5Group
        {
            ["metaDataTags"] = Tags(recording, pairs),
            ["probe"] = ProbeWriter.Group(recording.Montage, pairs, wavelengthsNm),
        };
        AddIndexed(nirs, "data", streams[true].Select(stream => DataBlock(stream, wavelengthsNm)));
        AddIndexed(nirs, "stim", recording.Markers.GroupBy(marker => marker.Label).Select(Stimulus));
        AddIndexed(nirs, "aux", streams[false].SelectMany(AuxInputs));

        new H5File { ["formatVersion"] = "1.1", ["nirs"] = nirs }.Write(output);
    }

    public static H5Dataset Matrix<T>(T[] values, int columns) => new(values, fileDims: [(ulong)(values.Length / columns), (ulong)columns]);

    private static void AddIndexed(H5Group parent, string prefix, IEnumerable<H5Group> groups)
    {
        foreach (var (index, group) in groups.Index())
        {
            parent[$"{prefix}{index + 1}"] = group;
        }
    }

    private static H5Group Tags(Recording recording, OptodePair[] pairs)
    {
        var tags = new H5Group
        {
            ["SubjectID"] = string.IsNullOrEmpty(recording.SubjectCode) ? Unknown : recording.SubjectCode,
            ["MeasurementDate"] = recording.StartedUtc?.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture) ?? Unknown,

            // MNE 1.3 replaces the whole date if the time has a fraction.
            ["MeasurementTime"] = recording.StartedUtc?.ToString("HH:mm:ss'Z'", CultureInfo.InvariantCulture) ?? Unknown,
            ["LengthUnit"] = "mm",
            ["TimeUnit"] = "s",
            ["FrequencyUnit"] = "Hz",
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
        var block = new H5Group { ["dataTimeSeries"] = Matrix(stream.Samples.Values, stream.Samples.ChannelCount), ["time"] = Times(stream) };
        AddIndexed(block, "measurementList", stream.Info.Channels.Select(channel => MeasurementList(channel, stream.Info.Kind, wavelengthsNm)));
        return block;
    }

    /// <summary>One time gives no rate, so a lone sample is written as start and spacing.</summary>
    private static double[] Times(RecordedStream stream) =>
        stream.Samples.TimesSeconds is [var only] ? [only, 1 / stream.Info.RateHz] : stream.Samples.TimesSeconds;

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

    private static H5Group Stimulus(IGrouping<string, Marker> markers) => new()
    {
        ["name"] = markers.Key,
        ["data"] = Matrix([.. markers.SelectMany(marker => new[] { marker.OnsetSeconds, marker.DurationSeconds, marker.Value })], columns: 3),
    };

    private static IEnumerable<H5Group> AuxInputs(RecordedStream stream) => stream.Info.Channels.Select((channel, column) => WithUnit(
        new H5Group { ["name"] = channel.Name, ["dataTimeSeries"] = Matrix(stream.Samples.Column(column), columns: 1), ["time"] = Times(stream) },
        channel));

    private static H5Group WithUnit(H5Group group, Channel channel)
    {
        if (SnirfUnits.ToFile(channel.Unit) is { } unit)
        {
            group["dataUnit"] = unit;
        }

        return group;
    }
}
