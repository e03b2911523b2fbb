using System.Text.Json.Serialization;

namespace NirsLab.Core;

/// <summary>Says what a stream's channels measure.</summary>
public enum StreamKind
{
    Intensity,
    OpticalDensity,
    Hemoglobin,
    Eeg,
    Aux,
}

/// <summary>Describes channels that are sampled together.</summary>
public sealed record StreamInfo(string Name, StreamKind Kind, double RateHz, IReadOnlyList<Channel> Channels)
{
    [JsonIgnore]
    public bool IsOptical => Kind is StreamKind.Intensity or StreamKind.OpticalDensity or StreamKind.Hemoglobin;

    /// <summary>Returns the light paths that the channels measure, in order of first appearance.</summary>
    public IReadOnlyList<OptodePair> Pairs() =>
        [.. Channels.Select(channel => channel.Key).OfType<OpticalKey>().Select(key => key.Pair).Distinct()];

    /// <summary>Returns a channel's column, or -1 if the stream lacks it.</summary>
    public int IndexOf(ChannelKey key)
    {
        for (var index = 0; index < Channels.Count; index++)
        {
            if (Channels[index].Key == key)
            {
                return index;
            }
        }

        return -1;
    }
}
