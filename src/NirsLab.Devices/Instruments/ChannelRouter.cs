using NirsLab.Formats;
using NirsLab.Formats.Tables;

namespace NirsLab.Devices.Instruments;

/// <summary>
/// Sorts channels into streams by a map. A marker channel gives a marker whenever it changes to a value other than
/// zero.
/// </summary>
internal sealed class ChannelRouter : IRouter
{
    private readonly (int Column, double Factor)[][] _columns;
    private readonly Dictionary<int, double> _markerLevels;

    public ChannelRouter(InstrumentSettings settings, LinkInfo link, double rateHz)
    {
        var map = MapFor(settings, link);
        var streams = map.Columns.Count == 0 ? [] : map.Streams(link.StreamName, rateHz);
        Streams = [.. streams.Select(stream => stream.Info)];
        _columns = [.. streams.Select(stream => stream.Columns)];
        var markerColumns = map.Columns.Index().Where(column => column.Item.Role == ColumnRole.Marker);
        _markerLevels = markerColumns.ToDictionary(column => column.Index, _ => 0.0);

        if (settings.Montage is not null && settings.DistanceMm is null)
        {
            RequireOptodes(settings.Montage, link.Name);
        }

        var montage = settings.Montage ?? map.Montage;
        Montage = montage with { AssumedDistanceMm = settings.DistanceMm, Electrodes = ElectrodesFor(montage) };
    }

    public IReadOnlyList<StreamInfo> Streams { get; }

    public Montage Montage { get; }

    public IEnumerable<DeviceOutput> Route(SampleBlock raw)
    {
        foreach (var column in _markerLevels.Keys)
        {
            for (var sample = 0; sample < raw.SampleCount; sample++)
            {
                var level = raw[sample, column];
                if (!double.IsFinite(level))
                {
                    continue;
                }

                var hasChanged = level != _markerLevels[column];
                _markerLevels[column] = level;
                if (hasChanged && level != 0)
                {
                    yield return new MarkerOutput(new Marker(raw.TimesSeconds[sample], 0, $"{level}"));
                }
            }
        }

        for (var stream = _columns.Length - 1; stream >= 0; stream--)
        {
            yield return new SamplesOutput(stream, PickColumns(raw, _columns[stream]));
        }
    }

    /// <summary>Returns the user's channel map if there is one, and otherwise the instrument's own.</summary>
    private static ChannelMap MapFor(InstrumentSettings settings, LinkInfo link)
    {
        if (settings.Map is null)
        {
            return link.Channels;
        }

        var channelCount = link.Channels.Headings.Count;
        if (settings.Map.Count != channelCount)
        {
            throw new InputException(
                $"{link.Name} sends {channelCount} channels, and its channel map is for {settings.Map.Count}. "
                    + "Reset the map."
            );
        }

        return link.Channels with
        {
            Columns = settings.Map,
        };
    }

    /// <summary>Returns some of a block's columns, each multiplied by its factor.</summary>
    private static SampleBlock PickColumns(SampleBlock raw, (int Column, double Factor)[] columns)
    {
        var values = new double[raw.SampleCount * columns.Length];
        var next = 0;
        for (var sample = 0; sample < raw.SampleCount; sample++)
        {
            foreach (var (column, factor) in columns)
            {
                values[next++] = factor * raw[sample, column];
            }
        }

        return new SampleBlock(raw.TimesSeconds, values, columns.Length)
        {
            DeviceTimesSeconds = raw.DeviceTimesSeconds,
        };
    }

    private void RequireOptodes(Montage montage, string deviceName)
    {
        foreach (var pair in Streams.SelectMany(stream => stream.Pairs()))
        {
            if (montage.DistanceMm(pair) is null)
            {
                throw new InputException(
                    $"{deviceName} measures {pair}, and the rig's montage has no such optodes. "
                        + "Choose another montage, or give a distance."
                );
            }
        }
    }

    /// <summary>Returns the montage's electrodes, or else places the EEG channels by their 10-5 names.</summary>
    private IReadOnlyList<Electrode> ElectrodesFor(Montage montage)
    {
        var usesOtherCoordinates = montage.Sources.Count > 0 && !montage.IsOnTenFiveHead();
        if (montage.Electrodes.Count > 0 || usesOtherCoordinates)
        {
            return montage.Electrodes;
        }

        var electrodes = new List<Electrode>();
        var eegStreams = Streams.Where(stream => stream.Kind == StreamKind.Eeg);
        foreach (var channel in eegStreams.SelectMany(stream => stream.Channels))
        {
            if (TenFive.Find(channel.Name) is { } position)
            {
                electrodes.Add(position with { Label = channel.Name });
            }
        }

        return electrodes;
    }
}
