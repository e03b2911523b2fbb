using System.Globalization;
using System.Text;
using NirsLab.Devices.Instruments;

namespace NirsLab.Devices.Serial;

/// <summary>Cuts a board's bytes into samples.</summary>
internal abstract class Framer
{
    private const int MaxWaitingBytes = 1 << 16;

    private byte[] _waiting = [];

    /// <summary>These are the names from a line of text that came before the first sample, if there was one.</summary>
    public string[]? Headings { get; protected set; }

    public static Framer For(BinaryFrame? frame) => frame is null ? new LineFramer() : new BinaryFramer(frame);

    /// <summary>Returns the samples that these bytes complete, with null for each one that was damaged.</summary>
    public List<double[]?> Take(ReadOnlySpan<byte> bytes)
    {
        ReadOnlySpan<byte> rest = (byte[])[.. _waiting, .. bytes];
        var rows = new List<double[]?>();
        while (true)
        {
            var used = ReadNext(rest, rows);
            if (used == 0)
            {
                break;
            }
            rest = rest[used..];
        }

        _waiting = rest.Length <= MaxWaitingBytes ? rest.ToArray() : [];
        return rows;
    }

    /// <summary>
    /// Reads one line or frame from the front. Returns how many bytes it used, or 0 if more are needed.
    /// </summary>
    protected abstract int ReadNext(ReadOnlySpan<byte> bytes, List<double[]?> rows);

    /// <summary>Reads one line of numbers for each sample.</summary>
    private sealed class LineFramer : Framer
    {
        private bool _hasNumbers;

        protected override int ReadNext(ReadOnlySpan<byte> bytes, List<double[]?> rows)
        {
            var end = bytes.IndexOfAny((byte)'\r', (byte)'\n');
            if (end < 0)
            {
                return 0;
            }

            var line = Encoding.UTF8.GetString(bytes[..end]).Trim().TrimEnd(',', ';');
            if (line.Length > 0)
            {
                TakeLine(line, rows);
            }

            return end + 1;
        }

        private static double? ParseNumber(string cell)
        {
            var withPoint = cell.Replace(',', '.');
            var isNumber = double.TryParse(withPoint, NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
            return isNumber ? number : null;
        }

        private void TakeLine(string line, List<double[]?> rows)
        {
            // The separators are in order of preference. In a line with semicolons or tabs, a comma is a decimal mark.
            var separator = ";\t, ".FirstOrDefault(line.Contains, ' ');
            var options = separator == ' ' ? StringSplitOptions.RemoveEmptyEntries : StringSplitOptions.TrimEntries;
            var cells = line.Split(separator, options);
            var numbers = cells.Select(ParseNumber).OfType<double>().ToArray();
            if (numbers.Length > 0)
            {
                _hasNumbers = true;
                var isWhole = numbers.Length == cells.Length;
                rows.Add(isWhole ? numbers : null);
            }
            else if (!_hasNumbers)
            {
                Headings = cells;
            }
        }
    }

    /// <summary>Reads one fixed binary frame for each sample.</summary>
    private sealed class BinaryFramer : Framer
    {
        private const double MaxLostFrames = 1e6;
        private readonly byte[] _sync;
        private readonly BinaryValue _layout;
        private readonly int _valueBytes;
        private readonly int _frameBytes;

        // This starts far below zero, so that the bytes before the first frame count as no loss.
        private long _skippedBytes = long.MinValue;

        public BinaryFramer(BinaryFrame frame)
        {
            var digits = frame.Sync.Replace(" ", "", StringComparison.Ordinal);
            if (digits.Length is not (>= 2 and <= 16) || digits.Length % 2 != 0 || !digits.All(char.IsAsciiHexDigit))
            {
                throw new InputException("Give the frame's 1 to 8 sync bytes in hexadecimal, such as A5 5A.");
            }

            _sync = Convert.FromHexString(digits);
            var hasValidWidth =
                frame.Kind == ValueKind.Real ? frame.ValueBytes is 4 or 8 : frame.ValueBytes is >= 1 and <= 4;
            if (!hasValidWidth)
            {
                throw new InputException("A whole number has 1 to 4 bytes, and a floating-point one 4 or 8.");
            }

            _layout = new BinaryValue(frame.Kind, frame.ValueBytes, frame.IsBigEndian);
            if (frame is not { ValueCount: >= 1 and <= 1024, TrailingBytes: >= 0 and <= 1024 })
            {
                throw new InputException("A frame has 1 to 1024 values, and up to 1024 bytes after them.");
            }

            _valueBytes = frame.ValueCount * frame.ValueBytes;
            _frameBytes = _sync.Length + _valueBytes + frame.TrailingBytes;
        }

        /// <summary>
        /// Accepts a frame only if the next one starts where it should, since a frame that lost a byte holds wrong
        /// numbers.
        /// </summary>
        protected override int ReadNext(ReadOnlySpan<byte> bytes, List<double[]?> rows)
        {
            if (bytes.Length < _frameBytes + _sync.Length)
            {
                return 0;
            }

            if (!bytes.StartsWith(_sync) || !bytes[_frameBytes..].StartsWith(_sync))
            {
                _skippedBytes++;
                return 1;
            }

            if (_skippedBytes > 0)
            {
                var lostFrames = (int)Math.Clamp(Math.Round((double)_skippedBytes / _frameBytes), 1, MaxLostFrames);
                rows.AddRange(Enumerable.Repeat<double[]?>(null, lostFrames));
            }
            rows.Add(_layout.ReadAll(bytes.Slice(_sync.Length, _valueBytes)));
            _skippedBytes = 0;
            return _frameBytes;
        }
    }
}
