using NirsLab.Formats;

namespace NirsLab.Devices.Instruments;

/// <summary>Describes an instrument as its link found it.</summary>
/// <param name="Name">For people, such as <c>LSL stream 'Aurora'</c>.</param>
/// <param name="Channels">None for a stream of markers.</param>
/// <param name="RateHz">Null if the instrument does not say.</param>
/// <param name="StampsAreSampleNumbers">This is true when the protocol has no clock.</param>
internal sealed record LinkInfo(
    string Name,
    string StreamName,
    ChannelMap Channels,
    double? RateHz,
    bool StampsAreSampleNumbers
);
