using System.Xml.Linq;
using NirsLab.Formats.Tables;
using NirsLab.Formats.Xdf;

namespace NirsLab.Formats;

/// <summary>What each of an instrument's channels holds, as far as it says so itself.</summary>
/// <param name="Headings">The instrument's own names.</param>
internal sealed record ChannelMap(IReadOnlyList<string> Headings, IReadOnlyList<ColumnMapping> Columns)
{
    public Montage Montage { get; init; } = Montage.Empty;

    public IReadOnlyList<string> Notices { get; init; } = [];

    /// <summary>By names such as <c>S1_D1 760</c> and <c>Cz</c>. Any other channel is auxiliary, so that none is dropped.</summary>
    public static ChannelMap Named(IReadOnlyList<string> names)
    {
        IReadOnlyList<string> headings =
        [
            .. UniqueNames.Of(names.Select((name, index) => ElectrodeChannels.Unpadded(name, index + 1))),
        ];
        var taken = new HashSet<string>();
        return new(
            headings,
            [
                .. headings.Select(heading =>
                    ColumnGuess.Of(heading) is { Role: >= ColumnRole.Intensity } guess && taken.Add(guess.Name)
                        ? guess
                        : new ColumnMapping(ColumnRole.Aux, heading)
                ),
            ]
        );
    }

    /// <summary>From an LSL stream's full XML, which is also an XDF stream's header.</summary>
    public static ChannelMap Described(XElement info, int channelCount)
    {
        var stream = new XdfStream(info, channelCount, "double64", sizeof(double));
        var notices = new List<string>();
        var (channels, montage) = XdfChannels.Of(stream, new ReadOptions(), notices);
        var listed = stream.Description?.Element("channels")?.Elements("channel").ToList() ?? [];
        var columns = channels.Zip(ScaledChannel.Unique(channels), (scaled, channel) =>
            new ColumnMapping(Enum.Parse<ColumnRole>($"{scaled.Kind}"), channel.Name, channel.Unit)
            {
                Factor = scaled.Factor,
            }
        );
        return new(
            [
                .. channels.Select(
                    (_, index) =>
                        ElectrodeChannels.Unpadded(
                            XdfStream.Field(listed.Count == channelCount ? listed[index] : null, "label", "name"),
                            index + 1
                        )
                ),
            ],
            [.. columns]
        )
        {
            Montage = montage,
            Notices = [.. notices.Distinct()],
        };
    }

    /// <summary>One stream for each kind of channel, optical first, with the columns and factors that make it.</summary>
    public IReadOnlyList<(StreamInfo Info, (int Column, double Factor)[] Columns)> Streams(
        string name,
        double rateHz
    ) =>
        [
            .. TableChannels
                .Of(new TableMapping(Columns), Headings)
                .Select(
                    (stream, index) =>
                        (
                            new StreamInfo(
                                index == 0 ? name : $"{name} {stream.Name}",
                                stream.Kind,
                                rateHz,
                                [.. stream.Columns.Select(column => column.Channel)]
                            ),
                            stream
                                .Columns.Select(column =>
                                    (column.Column, column.Factor * Columns[column.Column].Factor)
                                )
                                .ToArray()
                        )
                ),
        ];
}
