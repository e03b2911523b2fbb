using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using NirsLab.Formats.Text;

namespace NirsLab.Formats;

/// <summary>
/// Reads the short texts inside binary files, which are too many and too short for <see cref="TextDecoding.Detect"/>.
/// </summary>
internal static class FieldText
{
    /// <summary>Decodes a field as UTF-8 if it is valid as such and otherwise as Windows-1252, and trims it.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        var encoding = Utf8.IsValid(bytes) ? Encoding.UTF8 : TextDecoding.Windows;
        return encoding.GetString(bytes).Replace('\0', ' ').Trim();
    }

    /// <summary>Parses a finite number with a decimal point or comma, and returns null for anything else.</summary>
    public static double? Number(string? text)
    {
        var withPoint = text?.Replace(',', '.');
        var isNumber = double.TryParse(withPoint, NumberStyles.Float, CultureInfo.InvariantCulture, out var value);
        return isNumber && double.IsFinite(value) ? value : null;
    }

    /// <summary>Parses a whole number that fits 32 bits, and returns null for anything else.</summary>
    public static int? Integer(string? text)
    {
        if (Number(text) is not { } value)
        {
            return null;
        }

        return double.IsInteger(value) && Math.Abs(value) <= int.MaxValue ? (int)value : null;
    }

    /// <summary>Parses digits that a regular expression has matched.</summary>
    public static int Digits(Group digits) => int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);

    /// <summary>Returns the first bytes of a file: fewer if the file is short, and none if it does not exist.</summary>
    public static byte[] StartOf(string path, int length)
    {
        if (!File.Exists(path))
        {
            return [];
        }

        using var file = File.OpenRead(path);
        var start = new byte[length];
        var count = file.ReadAtLeast(start, length, throwOnEndOfStream: false);
        return start[..count];
    }
}
