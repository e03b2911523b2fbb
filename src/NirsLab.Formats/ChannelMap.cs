using System.Xml.Linq;
using NirsLab.Formats.Tables;
using NirsLab.Formats.Xdf;

namespace NirsLab.Formats;

/// <summary>Says what each of an instrument's channels holds, according to the instrument's own description.</summary>
/// <param name="Headings">The instrument's names for the channels.</param>
/// <param name="Columns">The role, name and unit of each channel.</param>
public sealed record ChannelMap(IReadOnlyList<string> Headings, IReadOnlyList<ColumnMapping> Columns)
{
    public Montage Montage { get; init; } = Montage.Empty;

    public IReadOnlyList<string> Notices { get; init; } = [];

    /// <summary>
    /// Maps channels by names such as <c>S1_D1 760</c> and <c>Cz</c>. Any other channel is auxiliary, so that none is
    /// dropped.
    /// </summary>
    public static ChannelMap Named(IReadOnlyList<string> names)
    {
        var headings = UniqueNames.Of(names.Select((name, index) => ElectrodeChannels.Unpadded(name, index + 1)));
        var takenNames = new HashSet<string>();
        var columns = new List<ColumnMapping>();
        foreach (var heading in headings)
        {
            var guess = ColumnGuess.Of(heading);
            if (guess is not null && IsSignal(guess.Role) && takenNames.Add(guess.Name))
            {
                columns.Add(guess);
            }
            else
            {
                columns.Add(new ColumnMapping(ColumnRole.Aux, heading));
            }
        }

        return new ChannelMap(headings, columns);
    }

    /// <summary>Maps channels by an LSL stream's full XML, which is also an XDF stream's header.</summary>
    public static ChannelMap Described(XElement info, int channelCount)
    {
        var stream = new XdfStream(info, channelCount, "double64", sizeof(double));
        var notices = new List<string>();
        var (channels, montage) = XdfChannels.Of(stream, new ReadOptions(), notices);
        var uniqueChannels = ScaledChannel.WithUniqueLabels(channels);
        var elements = stream.ChannelElements();

        var headings = new List<string>();
        var columns = new List<ColumnMapping>();
        for (var index = 0; index < channels.Count; index++)
        {
            var element = elements.Count == channelCount ? elements[index] : null;
            headings.Add(ElectrodeChannels.Unpadded(XdfXml.Field(element, "label", "name"), index + 1));

            var role = Enum.Parse<ColumnRole>(channels[index].Kind.ToString());
            var channel = uniqueChannels[index];
            columns.Add(new ColumnMapping(role, channel.Name, channel.Unit) { Factor = channels[index].Factor });
        }

        return new ChannelMap(headings, columns) { Montage = montage, Notices = [.. notices.Distinct()] };
    }

    /// <summary>
    /// Returns one stream for each kind of channel, optical first, with the columns and factors that make it.
    /// </summary>
    public IReadOnlyList<(StreamInfo Info, (int Column, double Factor)[] Columns)> Streams(string name, double rateHz)
    {
        var streams = new List<(StreamInfo, (int, double)[])>();
        foreach (var stream in TableChannels.Of(new TableMapping(Columns), Headings))
        {
            var streamName = streams.Count == 0 ? name : $"{name} {stream.Name}";
            var info = new StreamInfo(streamName, stream.Kind, rateHz, stream.Channels());
            var columns = stream.Columns.Select(column => (column.Index, column.Factor * Columns[column.Index].Factor));
            streams.Add((info, columns.ToArray()));
        }

        return streams;
    }

    private static bool IsSignal(ColumnRole role) =>
        role is not (ColumnRole.Skip or ColumnRole.TimeSeconds or ColumnRole.TimeMilliseconds or ColumnRole.Marker);
}
