using System.Xml.Linq;
using static NirsLab.Formats.Xdf.XdfStream;

namespace NirsLab.Formats.Xdf;

/// <summary>What a signal stream's channels are, and where.</summary>
internal sealed record XdfChannels(IReadOnlyList<ScaledChannel> Channels, Montage Montage)
{
    public static XdfChannels Of(XdfStream stream, ReadOptions options, List<string> notices)
    {
        var listed = stream.Description?.Element("channels")?.Elements("channel").ToList() ?? [];
        if (listed.Count > 0 && listed.Count != stream.ChannelCount)
        {
            notices.Add(
                $"The stream \"{stream.Name}\" describes {listed.Count} channels but has {stream.ChannelCount}, so the description was skipped."
            );
            listed = [];
        }

        Described[] described =
        [
            .. Enumerable
                .Range(0, stream.ChannelCount)
                .Select(index => listed.ElementAtOrDefault(index))
                .Select(
                    (element, index) =>
                        new Described(
                            element,
                            ElectrodeChannels.Unpadded(Field(element, "label", "name"), index + 1),
                            Field(element, "unit")
                        )
                ),
        ];
        return stream.Type switch
        {
            "NIRS" or "FNIRS" => Optical(stream, described, options, notices),
            not "EEG" when described.Any(channel => ScaledChannel.OpticalKeyOf(channel.Label) is not null) => Optical(
                stream,
                described,
                options,
                notices
            ),
            _ => Electrical(stream, described, notices),
        };
    }

    private static XdfChannels Electrical(XdfStream stream, Described[] described, List<string> notices)
    {
        var electrodes = new ElectrodeChannels();
        ScaledChannel[] channels =
        [
            .. described.Select(channel =>
                (Field(channel.Element, "type") is { Length: > 0 } own ? own.ToUpperInvariant() : stream.Type) == "EEG"
                    ? electrodes.Classify(channel.Label, channel.Unit)
                    : ElectrodeChannels.Aux(channel.Label, channel.Unit)
            ),
        ];
        notices.AddRange(electrodes.Notices);

        var eeg = channels.Zip(described).Where(channel => channel.First.Kind == StreamKind.Eeg).ToList();
        var placed = ScaledChannel
            .Unique([.. eeg.Select(channel => channel.First)])
            .Zip(eeg, (channel, found) =>
                NirsDescription.Position(found.Second.Element) is { } point && point != default
                    ? new Electrode(channel.Name, point)
                    : null
            )
            .OfType<Electrode>()
            .ToList();
        if (placed.Count > 0 && placed.All(electrode => electrode.PositionMm.DistanceTo(default) < 20))
        {
            notices.Add(
                $"The electrode positions of \"{stream.Name}\" are too small to be millimetres on a head, and were skipped."
            );
            placed = [];
        }

        return new XdfChannels(channels, Montage.Empty with { Electrodes = placed });
    }

    private static XdfChannels Optical(
        XdfStream stream,
        Described[] described,
        ReadOptions options,
        List<string> notices
    )
    {
        var description = new NirsDescription(stream.Description);
        var taken = new HashSet<(StreamKind, ChannelKey)>();
        ScaledChannel[] channels =
        [
            .. described.Select(channel =>
                description.Channel(channel.Element, notices) is { } optical
                && taken.Add((optical.Kind, optical.Channel.Key))
                    ? optical
                    : ElectrodeChannels.Aux(channel.Label, channel.Unit)
            ),
        ];
        if (
            channels
                .Where(channel => channel.Kind == StreamKind.Aux)
                .Select(channel => channel.Channel.Name)
                .ToList() is
            { Count: > 0 } others
        )
        {
            notices.Add(
                $"The description of \"{stream.Name}\" gives no source, detector and wavelength of their own for these channels, so they are aux: {StreamNotices.List(others)}."
            );
        }

        OptodePair[] pairs =
        [
            .. channels.Select(channel => channel.Channel.Key).OfType<OpticalKey>().Select(key => key.Pair).Distinct(),
        ];
        return new XdfChannels(
            channels,
            pairs.Length == 0 ? Montage.Empty : description.Montage(pairs, options, notices)
        );
    }

    private sealed record Described(XElement? Element, string Label, string Unit);
}
