using System.Globalization;
using System.Text;

namespace NirsLab.Formats.Edf;

/// <summary>Fills the annotation signal. EDF+ lets an annotation sit in any record, so they are packed from the first on.</summary>
internal sealed class EdfAnnotationEncoder
{
    private readonly Queue<byte[]> _lists;
    private readonly decimal _firstSeconds;
    private readonly byte[] _bytes;

    /// <param name="firstSeconds">From the header's start time to the first record.</param>
    public EdfAnnotationEncoder(IEnumerable<Marker> markers, decimal firstSeconds, long recordCount, decimal endSeconds)
    {
        _firstSeconds = firstSeconds;
        _lists = new(
            markers.Select(marker =>
                List((decimal)marker.OnsetSeconds, (decimal)marker.DurationSeconds, Label(marker.Label))
            )
        );
        var stampBytes = List(Math.Ceiling(endSeconds) + 1, 0, "").Length + ".0000000".Length;
        var listBytes =
            _lists.Count == 0
                ? 0
                : (_lists.Sum(list => (long)list.Length) / recordCount) + _lists.Max(list => list.Length);
        _bytes = new byte[(stampBytes + listBytes + 2) / 2 * 2];
    }

    public int SamplesPerRecord => _bytes.Length / 2;

    /// <summary>Control characters would end the annotation, and an empty one is no annotation.</summary>
    public static string Label(string label) =>
        string.Concat(label.Select(letter => char.IsControl(letter) ? ' ' : letter)).Trim() is { Length: > 0 } text
            ? text
            : "(no label)";

    public byte[] Encode(decimal recordSeconds)
    {
        Array.Clear(_bytes);
        var stamp = List(recordSeconds, 0, "");
        stamp.CopyTo(_bytes, 0);
        for (
            var used = stamp.Length;
            _lists.TryPeek(out var list) && used + list.Length <= _bytes.Length;
            used += list.Length
        )
        {
            _lists.Dequeue().CopyTo(_bytes, used);
        }

        return _bytes;
    }

    private byte[] List(decimal onset, decimal duration, string text)
    {
        var span =
            duration > 0
                ? EdfAnnotations.DurationMark + duration.ToString("0.#########", CultureInfo.InvariantCulture)
                : "";
        var start = Math.Round(_firstSeconds + onset, 9)
            .ToString("+0.#########;-0.#########", CultureInfo.InvariantCulture);
        return Encoding.UTF8.GetBytes($"{start}{span}{EdfAnnotations.TextMark}{text}{EdfAnnotations.TextMark}\0");
    }
}
