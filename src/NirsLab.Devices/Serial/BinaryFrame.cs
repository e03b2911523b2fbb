using NirsLab.Devices.Instruments;

namespace NirsLab.Devices.Serial;

/// <summary>
/// Describes the bytes that a board sends for each sample: sync bytes, the values, and trailing bytes that are ignored.
/// </summary>
/// <param name="Sync">The bytes that start each frame, in hexadecimal, such as <c>A5 5A</c>.</param>
public sealed record BinaryFrame(
    string Sync = "A5 5A",
    int ValueCount = 8,
    int ValueBytes = 2,
    ValueKind Kind = ValueKind.SignedInteger,
    bool IsBigEndian = false,
    int TrailingBytes = 0
);
