using NirsLab.Formats;

namespace NirsLab.Devices.Instruments;

/// <summary>Describes an instrument as its link found it.</summary>
/// <param name="Name">The name in messages, such as <c>LSL stream 'Aurora'</c>.</param>
/// <param name="Channels">The instrument's channels. A stream of markers has none.</param>
/// <param name="RateHz">The sample rate, or null if the instrument does not state it.</param>
/// <param name="StampsAreSampleNumbers">This is true when the protocol has no clock.</param>
internal sealed record LinkInfo(
    string Name,
    string StreamName,
    ChannelMap Channels,
    double? RateHz,
    bool StampsAreSampleNumbers
);
