using System.Xml.Linq;
using static NirsLab.Formats.Xdf.XdfXml;

namespace NirsLab.Formats.Xdf;

/// <summary>Says what a signal stream's channels are, and where on the head they lie.</summary>
internal sealed record XdfChannels(IReadOnlyList<ScaledChannel> Channels, Montage Montage)
{
    // Electrodes that are all this near the origin cannot be in millimetres.
    private const double MinHeadRadiusMm = 20;

    public static XdfChannels Of(XdfStream stream, ReadOptions options, List<string> notices)
    {
        var listed = stream.ChannelElements();
        if (listed.Count > 0 && listed.Count != stream.ChannelCount)
        {
            notices.Add(
                $"The stream \"{stream.Name}\" describes {listed.Count} channels but has {stream.ChannelCount}, "
                    + "so the description was skipped."
            );
            listed = [];
        }

        var entries = new ChannelEntry[stream.ChannelCount];
        for (var index = 0; index < entries.Length; index++)
        {
            var element = listed.ElementAtOrDefault(index);
            var label = ElectrodeChannels.Unpadded(Field(element, "label", "name"), index + 1);
            entries[index] = new ChannelEntry(element, label, Field(element, "unit"));
        }

        var hasOpticalLabels = entries.Any(channel => ScaledChannel.OpticalKeyOf(channel.Label) is not null);
        var isOptical = stream.Type is "NIRS" or "FNIRS" || (stream.Type != "EEG" && hasOpticalLabels);
        return isOptical ? Optical(stream, entries, options, notices) : Electrical(stream, entries, notices);
    }

    private static XdfChannels Electrical(XdfStream stream, ChannelEntry[] entries, List<string> notices)
    {
        var electrodes = new ElectrodeChannels();
        var channels = new List<ScaledChannel>();
        foreach (var (element, label, unit) in entries)
        {
            var channelType = Field(element, "type").ToUpperInvariant();
            var type = channelType.Length > 0 ? channelType : stream.Type;
            channels.Add(type == "EEG" ? electrodes.Classify(label, unit) : ElectrodeChannels.Aux(label, unit));
        }

        notices.AddRange(electrodes.Notices);

        var eegIndices = Enumerable
            .Range(0, channels.Count)
            .Where(index => channels[index].Kind == StreamKind.Eeg)
            .ToList();
        var eegChannels = ScaledChannel.WithUniqueLabels(eegIndices.Select(index => channels[index]));
        var placed = new List<Electrode>();
        foreach (var (index, channel) in eegIndices.Zip(eegChannels))
        {
            if (Position(entries[index].Element) is { } point && point != default)
            {
                placed.Add(new Electrode(channel.Name, point));
            }
        }

        if (placed.Count > 0 && placed.All(electrode => electrode.PositionMm.DistanceTo(default) < MinHeadRadiusMm))
        {
            notices.Add(
                $"The electrode positions of \"{stream.Name}\" are too small to be millimetres on a head, "
                    + "and were skipped."
            );
            placed = [];
        }

        return new XdfChannels(channels, Montage.Empty with { Electrodes = placed });
    }

    private static XdfChannels Optical(
        XdfStream stream,
        ChannelEntry[] entries,
        ReadOptions options,
        List<string> notices
    )
    {
        var description = new NirsDescription(stream.Description);
        var taken = new HashSet<(StreamKind, ChannelKey)>();
        var channels = new List<ScaledChannel>();
        var auxLabels = new List<string>();
        foreach (var (element, label, unit) in entries)
        {
            var optical = description.Channel(element, notices);
            if (optical is not null && taken.Add((optical.Kind, optical.Channel.Key)))
            {
                channels.Add(optical);
            }
            else
            {
                channels.Add(ElectrodeChannels.Aux(label, unit));
                auxLabels.Add(label);
            }
        }

        if (auxLabels.Count > 0)
        {
            notices.Add(
                $"The description of \"{stream.Name}\" gives no source, detector and wavelength of their own for "
                    + $"these channels, so they are aux: {StreamNotices.List(auxLabels)}."
            );
        }

        var keys = channels.Select(channel => channel.Channel.Key).OfType<OpticalKey>();
        var pairs = keys.Select(key => key.Pair).Distinct().ToArray();
        return new XdfChannels(
            channels,
            pairs.Length == 0 ? Montage.Empty : description.Montage(pairs, options, notices)
        );
    }

    /// <summary>Holds a channel's element in the description, if it has one, with its label and unit.</summary>
    private sealed record ChannelEntry(XElement? Element, string Label, string Unit);
}
