using NirsLab.Formats.Tables;

namespace NirsLab.Devices.Instruments;

/// <summary>Turns a device's raw channels into a session's streams.</summary>
internal interface IRouter
{
    IReadOnlyList<StreamInfo> Streams { get; }

    Montage Montage { get; }

    IEnumerable<DeviceOutput> Route(SampleBlock raw);
}

/// <summary>Sorts channels into streams by a map. A marker channel gives a marker whenever it changes to a value other than zero.</summary>
internal sealed class ChannelRouter : IRouter
{
    private readonly (int Column, double Factor)[][] _columns;
    private readonly Dictionary<int, double> _markerLevels;

    public ChannelRouter(InstrumentSettings settings, LinkInfo link, double rateHz)
    {
        var map =
            settings.Map is null ? link.Channels
            : settings.Map.Count == link.Channels.Headings.Count ? link.Channels with { Columns = settings.Map }
            : throw new InputException(
                $"{link.Name} sends {link.Channels.Headings.Count} channels, and its channel map is for {settings.Map.Count}. Reset the map."
            );
        var streams = map.Columns.Count == 0 ? [] : map.Streams(link.StreamName, rateHz);
        Streams = [.. streams.Select(stream => stream.Info)];
        _columns = [.. streams.Select(stream => stream.Columns)];
        _markerLevels = map
            .Columns.Index()
            .Where(column => column.Item.Role == ColumnRole.Marker)
            .ToDictionary(column => column.Index, _ => 0.0);

        var montage = settings.Montage ?? map.Montage;
        var pairs = Streams.SelectMany(stream => stream.Pairs()).ToList();
        if (
            settings.Montage is not null
            && settings.DistanceMm is null
            && pairs.FindIndex(pair => montage.DistanceMm(pair) is null) is >= 0 and var missing
        )
        {
            throw new InputException(
                $"{link.Name} measures {pairs[missing]}, and the rig's montage has no such optodes. Choose another montage, or give a distance."
            );
        }

        var labels = Streams
            .Where(stream => stream.Kind == StreamKind.Eeg)
            .SelectMany(stream => stream.Channels)
            .Select(channel => channel.Name);
        Montage = montage with
        {
            AssumedDistanceMm = settings.DistanceMm,
            Electrodes =
                montage.Electrodes.Count > 0 || (montage.Sources.Count > 0 && !montage.IsOnTenFiveHead())
                    ? montage.Electrodes
                    :
                    [
                        .. labels
                            .Select(label => TenFive.Find(label) is { } site ? site with { Label = label } : null)
                            .OfType<Electrode>(),
                    ],
        };
    }

    public IReadOnlyList<StreamInfo> Streams { get; }

    public Montage Montage { get; }

    public IEnumerable<DeviceOutput> Route(SampleBlock raw)
    {
        foreach (var column in _markerLevels.Keys)
        {
            for (var sample = 0; sample < raw.SampleCount; sample++)
            {
                if (
                    raw[sample, column] is var level
                    && double.IsFinite(level)
                    && _markerLevels[column] != (_markerLevels[column] = level)
                    && level != 0
                )
                {
                    yield return new MarkerOutput(new Marker(raw.TimesSeconds[sample], 0, $"{level}"));
                }
            }
        }

        for (var stream = _columns.Length - 1; stream >= 0; stream--)
        {
            yield return new SamplesOutput(
                stream,
                new SampleBlock(raw.TimesSeconds, Picked(raw, _columns[stream]), _columns[stream].Length)
                {
                    DeviceTimesSeconds = raw.DeviceTimesSeconds,
                }
            );
        }
    }

    private static double[] Picked(SampleBlock raw, (int Column, double Factor)[] columns)
    {
        var values = new double[raw.SampleCount * columns.Length];
        for (var (sample, next) = (0, 0); sample < raw.SampleCount; sample++)
        {
            foreach (var (column, factor) in columns)
            {
                values[next++] = factor * raw[sample, column];
            }
        }

        return values;
    }
}
