using System.Globalization;
using System.Text;
using System.Text.Unicode;
using NirsLab.Formats.Text;

namespace NirsLab.Formats;

/// <summary>The short texts inside binary files, too many and too short for <see cref="TextDecoding.Detect"/>.</summary>
internal static class FieldText
{
    public static string Decode(ReadOnlySpan<byte> bytes) =>
        (Utf8.IsValid(bytes) ? Encoding.UTF8 : TextDecoding.Windows).GetString(bytes).Replace('\0', ' ').Trim();

    /// <summary>A finite number, with a decimal point or comma; else null.</summary>
    public static double? Number(string? text) =>
        double.TryParse(text?.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
        && double.IsFinite(value)
            ? value
            : null;

    public static int? Integer(string? text) =>
        Number(text) is { } value && double.IsInteger(value) && Math.Abs(value) <= int.MaxValue ? (int)value : null;

    public static byte[] StartOf(string path, int length)
    {
        if (!File.Exists(path))
        {
            return [];
        }

        using var file = File.OpenRead(path);
        var start = new byte[length];
        return start[..file.ReadAtLeast(start, length, throwOnEndOfStream: false)];
    }
}
