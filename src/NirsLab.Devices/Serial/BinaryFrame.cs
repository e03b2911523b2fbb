using NirsLab.Devices.Instruments;

namespace NirsLab.Devices.Serial;

/// <summary>Describes a fixed frame: the sync bytes, the values, and bytes to pass over.</summary>
/// <param name="Sync">In hexadecimal, such as <c>A5 5A</c>.</param>
public sealed record BinaryFrame(
    string Sync = "A5 5A",
    int ValueCount = 8,
    int ValueBytes = 2,
    ValueKind Kind = ValueKind.SignedInteger,
    bool IsBigEndian = false,
    int TrailingBytes = 0
);
