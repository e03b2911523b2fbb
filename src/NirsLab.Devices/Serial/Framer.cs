using System.Globalization;
using System.Text;
using NirsLab.Devices.Instruments;

namespace NirsLab.Devices.Serial;

/// <summary>Cuts a board's bytes into samples.</summary>
internal abstract class Framer
{
    private const int MostWaitingBytes = 1 << 16;

    private byte[] _waiting = [];

    /// <summary>A line of names that came before the first sample.</summary>
    public string[]? Headings { get; protected set; }

    public static Framer For(BinaryFrame? frame) => frame is null ? new Lines() : new Frames(frame);

    /// <summary>The samples that these bytes complete; null for one that was damaged.</summary>
    public List<double[]?> Take(ReadOnlySpan<byte> bytes)
    {
        ReadOnlySpan<byte> rest = (byte[])[.. _waiting, .. bytes];
        var rows = new List<double[]?>();
        while (Cut(rest, rows) is > 0 and var used)
        {
            rest = rest[used..];
        }

        _waiting = rest.Length <= MostWaitingBytes ? rest.ToArray() : [];
        return rows;
    }

    /// <summary>Returns how many bytes it has used; 0 when it needs more.</summary>
    protected abstract int Cut(ReadOnlySpan<byte> bytes, List<double[]?> rows);

    private sealed class Lines : Framer
    {
        private bool _hasNumbers;

        protected override int Cut(ReadOnlySpan<byte> bytes, List<double[]?> rows)
        {
            var end = bytes.IndexOfAny((byte)'\r', (byte)'\n');
            var line = Encoding.UTF8.GetString(bytes[..Math.Max(0, end)]).Trim().TrimEnd(',', ';');
            if (line.Length > 0)
            {
                // Beside semicolons or tabs, a comma is a decimal one.
                var separator = ";\t, ".FirstOrDefault(line.Contains, ' ');
                var cells = line.Split(
                    separator,
                    separator == ' ' ? StringSplitOptions.RemoveEmptyEntries : StringSplitOptions.TrimEntries
                );
                var numbers = Array.ConvertAll(cells, cell =>
                    double.TryParse(
                        cell.Replace(',', '.'),
                        NumberStyles.Float,
                        CultureInfo.InvariantCulture,
                        out var number
                    )
                        ? number
                        : (double?)null
                );
                var isText = Array.TrueForAll(numbers, number => number is null);
                Headings = isText && !_hasNumbers ? cells : Headings;
                _hasNumbers = _hasNumbers || !isText;
                rows.AddRange(
                    isText ? [] : [numbers.Contains(null) ? null : Array.ConvertAll(numbers, number => number!.Value)]
                );
            }

            return end + 1;
        }
    }

    private sealed class Frames : Framer
    {
        private readonly byte[] _sync;
        private readonly BinaryValue _value;
        private readonly int _valueBytes;
        private readonly int _length;
        private long _skipped = long.MinValue;

        public Frames(BinaryFrame frame)
        {
            var digits = frame.Sync.Replace(" ", "", StringComparison.Ordinal);
            if (digits.Length is not (>= 2 and <= 16) || digits.Length % 2 != 0 || !digits.All(char.IsAsciiHexDigit))
            {
                throw new InputException("Give the frame's 1 to 8 sync bytes in hexadecimal, such as A5 5A.");
            }

            _sync = Convert.FromHexString(digits);
            if (!(frame.Kind == ValueKind.Real ? frame.ValueBytes is 4 or 8 : frame.ValueBytes is >= 1 and <= 4))
            {
                throw new InputException("A whole number has 1 to 4 bytes, and a floating-point one 4 or 8.");
            }

            _value = new BinaryValue(frame.Kind, frame.ValueBytes, frame.IsBigEndian);
            if (frame is not { ValueCount: >= 1 and <= 1024, TrailingBytes: >= 0 and <= 1024 })
            {
                throw new InputException("A frame has 1 to 1024 values, and up to 1024 bytes after them.");
            }

            _valueBytes = frame.ValueCount * frame.ValueBytes;
            _length = _sync.Length + _valueBytes + frame.TrailingBytes;
        }

        /// <summary>A frame counts once the next one starts where it should, since one that lost a byte holds wrong numbers.</summary>
        protected override int Cut(ReadOnlySpan<byte> bytes, List<double[]?> rows)
        {
            if (bytes.Length < _length + _sync.Length)
            {
                return 0;
            }

            if (!bytes.StartsWith(_sync) || !bytes[_length..].StartsWith(_sync))
            {
                _skipped++;
                return 1;
            }

            rows.AddRange(
                Enumerable.Repeat<double[]?>(
                    null,
                    _skipped > 0 ? (int)Math.Clamp(Math.Round((double)_skipped / _length), 1, 1e6) : 0
                )
            );
            rows.Add(_value.ReadAll(bytes.Slice(_sync.Length, _valueBytes)));
            _skipped = 0;
            return _length;
        }
    }
}
