using NirsLab.Devices.Instruments;
using NirsLab.Devices.Serial;

namespace NirsLab.Web.Features.Devices;

/// <summary>Edits a serial board, with the layout of its samples and its sample counter.</summary>
public sealed partial class SerialFields
{
    private static readonly (bool, string)[] FormatOptions = [(false, "A line of numbers"), (true, "A binary frame")];
    private static readonly (bool, string)[] ByteOrderOptions = [(false, "Low byte first"), (true, "High byte first")];
    private static readonly (ValueKind, string)[] KindOptions =
    [
        (ValueKind.SignedInteger, "Signed"),
        (ValueKind.UnsignedInteger, "Unsigned"),
        (ValueKind.Real, "Floating point"),
    ];

    private readonly Dictionary<string, IReadOnlyList<string>> _suggestions = new()
    {
        ["Port"] = SerialSettings.Ports(),
    };

    private Task ChangeFrameAsync(BinaryFrame? frame) => ChangeAsync(Value with { Frame = frame });
}
