using System.Globalization;
using System.Text;

namespace NirsLab.Formats.Edf;

/// <summary>
/// Encodes markers into the annotation signal. EDF+ lets an annotation sit in any record, so they fill the records from
/// the first onwards. Each is stored as what EDF+ calls a time-stamped annotation list.
/// </summary>
internal sealed class EdfAnnotationEncoder
{
    private readonly Queue<byte[]> _pendingLists;
    private readonly decimal _firstSeconds;
    private readonly byte[] _bytes;

    /// <param name="firstSeconds">The time from the header's start time to the first record.</param>
    public EdfAnnotationEncoder(IEnumerable<Marker> markers, decimal firstSeconds, long recordCount, decimal endSeconds)
    {
        _firstSeconds = firstSeconds;
        _pendingLists = new Queue<byte[]>(markers.Select(EncodeMarker));

        // A record has room for its time stamp, its share of all lists, and the longest list.
        var stampBytes = EncodeList(Math.Ceiling(endSeconds) + 1, 0, "").Length + ".0000000".Length;
        var shareBytes = _pendingLists.Sum(list => (long)list.Length) / recordCount;
        var longestBytes = _pendingLists.Select(list => list.Length).DefaultIfEmpty().Max();
        var samples = ((stampBytes + shareBytes + longestBytes) / EdfHeader.EdfSampleBytes) + 1;
        _bytes = new byte[samples * EdfHeader.EdfSampleBytes];
    }

    public int SamplesPerRecord => _bytes.Length / EdfHeader.EdfSampleBytes;

    /// <summary>
    /// Returns a label in a form that an annotation can hold. A control character would end the annotation, and an
    /// empty label would not be read as one.
    /// </summary>
    public static string Label(string label)
    {
        var text = string.Concat(label.Select(letter => char.IsControl(letter) ? ' ' : letter)).Trim();
        return text.Length > 0 ? text : "(no label)";
    }

    /// <summary>Returns the next record's bytes: its time stamp, and as many pending annotations as fit.</summary>
    public byte[] Encode(decimal recordSeconds)
    {
        Array.Clear(_bytes);
        var stamp = EncodeList(recordSeconds, 0, "");
        stamp.CopyTo(_bytes, 0);
        var used = stamp.Length;
        while (_pendingLists.Count > 0 && used + _pendingLists.Peek().Length <= _bytes.Length)
        {
            var list = _pendingLists.Dequeue();
            list.CopyTo(_bytes, used);
            used += list.Length;
        }

        return _bytes;
    }

    private byte[] EncodeMarker(Marker marker) =>
        EncodeList((decimal)marker.OnsetSeconds, (decimal)marker.DurationSeconds, Label(marker.Label));

    private byte[] EncodeList(decimal onset, decimal duration, string text)
    {
        var durationText = duration.ToString("0.#########", CultureInfo.InvariantCulture);
        var durationPart = duration > 0 ? EdfAnnotations.DurationMark + durationText : "";
        var start = Math.Round(_firstSeconds + onset, 9)
            .ToString("+0.#########;-0.#########", CultureInfo.InvariantCulture);
        return Encoding.UTF8.GetBytes(
            $"{start}{durationPart}{EdfAnnotations.TextMark}{text}{EdfAnnotations.TextMark}\0"
        );
    }
}
