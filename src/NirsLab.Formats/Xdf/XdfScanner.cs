using System.Buffers.Binary;
using System.Globalization;

namespace NirsLab.Formats.Xdf;

/// <summary>Walks the chunks once. After a damaged one it goes on at the next boundary, which recorders write every few seconds.</summary>
internal sealed class XdfScanner(Stream file, List<string> notices)
{
    private const int MostTextBytes = 1 << 26;
    private const double LatestStamp = 1e15;

    private readonly long _length = file.Length;
    private readonly OrderedDictionary<uint, XdfStream?> _streams = [];
    private byte[] _buffer = new byte[1 << 16];
    private long _end;

    private enum Tag
    {
        FileHeader = 1,
        StreamHeader,
        Samples,
        ClockOffset,
        Boundary,
        StreamFooter,
    }

    public IEnumerable<XdfStream> Streams => _streams.Values.OfType<XdfStream>();

    public DateTime? StartedUtc { get; private set; }

    private static ReadOnlySpan<byte> Boundary =>
        [0x43, 0xA5, 0x46, 0xDC, 0xCB, 0xF5, 0x41, 0x0F, 0xB3, 0x0E, 0xD5, 0x46, 0x73, 0x83, 0xCB, 0xE4];

    public void Scan()
    {
        var places = 0;
        var skipped = 0L;
        var isCut = false;
        for (var start = 4L; start < _length; )
        {
            try
            {
                start = ReadChunk(start);
            }
            catch (InvalidDataException)
            {
                var next = AfterBoundary(start + 1, _length);
                (places, skipped, isCut) = next is null
                    ? (places, skipped, true)
                    : (places + 1, skipped + next.Value - start, false);
                start = next ?? _length;
                foreach (var stream in Streams)
                {
                    stream.AfterDamage.Add(stream.Stamps.Count);
                }
            }
        }

        if (places > 0)
        {
            notices.Add(
                $"The file is damaged in {(places == 1 ? "one place" : $"{places} places")}. {skipped} bytes were skipped, with any samples and markers in them."
            );
        }

        if (isCut || Streams.Any(stream => !stream.HasFooter))
        {
            notices.Add(
                isCut
                    ? "The file is cut short, or its end is damaged. What is whole before that was read."
                    : "Not every stream was closed, so the file may be cut short. What is whole was read."
            );
        }
    }

    private static void Require(bool isSound)
    {
        if (!isSound)
        {
            throw new InvalidDataException();
        }
    }

    /// <summary>Returns where the next chunk starts.</summary>
    private long ReadChunk(long start)
    {
        file.Position = start;
        _end = _length;
        var length = Length();
        var overruns = length > _length - file.Position;
        _end = overruns ? _length : file.Position + length;
        var tag = (Tag)BinaryPrimitives.ReadUInt16LittleEndian(Take(2));
        Require(!overruns || (tag == Tag.Samples && AfterBoundary(file.Position, _length) is null));
        var id = tag is Tag.StreamHeader or Tag.Samples or Tag.ClockOffset or Tag.StreamFooter
            ? BinaryPrimitives.ReadUInt32LittleEndian(Take(4))
            : 0;
        var stream = _streams.GetValueOrDefault(id);
        switch (tag)
        {
            case Tag.Samples when stream is not null:
                ReadSamples(stream, overruns);
                break;
            case Tag.ClockOffset when stream is not null:
                var offset = (Stamp(), Stamp());
                Require(file.Position == _end);
                stream.ClockOffsets.Add(offset);
                break;
            case Tag.Boundary:
                Require(Take(Boundary.Length).SequenceEqual(Boundary) && file.Position == _end);
                break;
            default:
                // These cannot be checked, but a wrong length shows when it swallows a boundary.
                Require(AfterBoundary(file.Position, _end) is null);
                ReadOther(tag, id, stream);
                break;
        }

        Require(!overruns);
        return _end;
    }

    private void ReadOther(Tag tag, uint id, XdfStream? stream)
    {
        if (tag == Tag.FileHeader)
        {
            var text = XdfStream.Field(XdfStream.Xml(Text(_end - file.Position)), "datetime");
            StartedUtc =
                text.Length >= 19
                && DateTimeOffset.TryParse(
                    text,
                    CultureInfo.InvariantCulture,
                    DateTimeStyles.AssumeUniversal,
                    out var started
                )
                    ? started.UtcDateTime
                    : null;
        }
        else if (tag == Tag.StreamHeader && !_streams.ContainsKey(id))
        {
            _streams[id] = XdfStream.Parse(Text(_end - file.Position));
            notices.AddRange(
                _streams[id] is null
                    ? ["A stream whose header is damaged, has a DTD or names an unknown sample format was skipped."]
                    : []
            );
        }
        else if (tag == Tag.StreamFooter)
        {
            stream?.HasFooter = true;
        }
        else if (tag is not (Tag.Samples or Tag.ClockOffset) || !_streams.ContainsKey(id))
        {
            notices.Add("Chunks of an unknown kind or stream were skipped.");
        }
    }

    /// <summary>A chunk counts whole or not at all, except that the samples before a cut are kept.</summary>
    private void ReadSamples(XdfStream stream, bool isCut)
    {
        var claimed = Length();
        var position = file.Position;
        var before = stream.Stamps.Count;
        var isSound = false;
        try
        {
            for (var sample = 0L; sample < claimed; sample++)
            {
                var stampBytes = Take(1)[0];
                Require(stampBytes is 0 or 8);
                var stamp = stampBytes == 0 ? double.NaN : Stamp();
                if (stream.IsMarkers)
                {
                    stream.Labels.Add(Label(stream));
                }
                else
                {
                    Take(stream.ChannelCount * stream.ValueBytes);
                }

                stream.Stamps.Add(stamp);
            }

            Require(file.Position == _end);
            isSound = true;
        }
        finally
        {
            var kept = isSound || isCut ? stream.Stamps.Count : before;
            stream.Stamps.RemoveRange(kept, stream.Stamps.Count - kept);
            stream.Labels.RemoveRange(Math.Min(kept, stream.Labels.Count), Math.Max(0, stream.Labels.Count - kept));
            stream.Chunks.Add((position, kept - before));
        }
    }

    private string Label(XdfStream stream) =>
        string.Join(
            ", ",
            Enumerable
                .Range(0, stream.ChannelCount)
                .Select(_ => stream.ValueBytes == 0 ? Text(Length()) : stream.Label(Take(stream.ValueBytes)))
                .Where(part => part.Length > 0)
        );

    private long? AfterBoundary(long from, long to)
    {
        var back = file.Position;
        try
        {
            for (var start = from; start < to; start += (1 << 14) - Boundary.Length)
            {
                var window = _buffer.AsSpan(0, (int)Math.Min(1 << 14, to - start));
                SampleFile.Fill(file, start, window);
                if (window.IndexOf(Boundary) is >= 0 and var found)
                {
                    return start + found + Boundary.Length;
                }
            }

            return null;
        }
        finally
        {
            file.Position = back;
        }
    }

    private long Length()
    {
        var width = Take(1)[0];
        Require(width is 1 or 4 or 8);
        var bytes = Take(width);
        var length = width switch
        {
            1 => bytes[0],
            4 => BinaryPrimitives.ReadUInt32LittleEndian(bytes),
            _ => BinaryPrimitives.ReadInt64LittleEndian(bytes),
        };
        Require(length >= 0);
        return length;
    }

    private double Stamp()
    {
        var seconds = BinaryPrimitives.ReadDoubleLittleEndian(Take(8));
        Require(Math.Abs(seconds) < LatestStamp);
        return seconds;
    }

    private string Text(long length) => FieldText.Decode(Take(length)).TrimStart('\uFEFF');

    private ReadOnlySpan<byte> Take(long count)
    {
        Require(count <= Math.Min(MostTextBytes, _end - file.Position));
        _buffer = count <= _buffer.Length ? _buffer : new byte[count];
        file.ReadExactly(_buffer, 0, (int)count);
        return _buffer.AsSpan(0, (int)count);
    }
}
