using System.Buffers.Binary;
using System.Globalization;

namespace NirsLab.Formats.Xdf;

/// <summary>
/// Reads through a file's chunks once. After a damaged chunk it resumes at the next boundary chunk, which recorders
/// write every few seconds.
/// </summary>
internal sealed class XdfScanner(Stream file, List<string> notices)
{
    private const int MaxFieldBytes = 1 << 26;
    private const double MaxStampSeconds = 1e15;
    private const int SearchWindowBytes = 1 << 14;
    private const int InitialBufferBytes = 1 << 16;

    // A date without a time, or less, does not tell when the recording started.
    private static readonly int MinDateTimeLength = "yyyy-MM-ddTHH:mm:ss".Length;

    private readonly long _fileLength = file.Length;
    private readonly OrderedDictionary<uint, XdfStream?> _streams = [];
    private byte[] _buffer = new byte[InitialBufferBytes];
    private long _chunkEnd;

    /// <summary>Says what a chunk holds.</summary>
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

    /// <summary>Collects the streams' headers, stamps and markers, and adds notices of any damage.</summary>
    public void Scan()
    {
        var damagedPlaces = 0;
        var skippedBytes = 0L;
        var isCut = false;
        for (long start = XdfBytes.Signature.Length; start < _fileLength; )
        {
            try
            {
                start = ReadChunk(start);
            }
            catch (InvalidDataException)
            {
                var next = AfterBoundary(start + 1, _fileLength);
                isCut = next is null;
                if (next is not null)
                {
                    damagedPlaces++;
                    skippedBytes += next.Value - start;
                }

                start = next ?? _fileLength;
                foreach (var stream in Streams)
                {
                    stream.AfterDamage.Add(stream.Stamps.Count);
                }
            }
        }

        if (damagedPlaces > 0)
        {
            var where = damagedPlaces == 1 ? "one place" : $"{damagedPlaces} places";
            notices.Add(
                $"The file is damaged in {where}. "
                    + $"{skippedBytes} bytes were skipped, with any samples and markers in them."
            );
        }

        if (isCut)
        {
            notices.Add("The file is cut short, or its end is damaged. What is whole before that was read.");
        }
        else if (Streams.Any(stream => !stream.HasFooter))
        {
            notices.Add("Not every stream was closed, so the file may be cut short. What is whole was read.");
        }
    }

    private static void Require(bool isValid)
    {
        if (!isValid)
        {
            throw new InvalidDataException();
        }
    }

    /// <summary>Reads one chunk, and returns where the next starts.</summary>
    private long ReadChunk(long start)
    {
        file.Position = start;
        _chunkEnd = _fileLength;
        var length = ReadLength();
        var overruns = length > _fileLength - file.Position;
        _chunkEnd = overruns ? _fileLength : file.Position + length;
        var tag = (Tag)BinaryPrimitives.ReadUInt16LittleEndian(Take(sizeof(ushort)));
        if (overruns)
        {
            // Only the last chunk of samples may reach past the end, which means that the file was cut there.
            Require(tag == Tag.Samples && AfterBoundary(file.Position, _fileLength) is null);
        }

        var hasStreamId = tag is Tag.StreamHeader or Tag.Samples or Tag.ClockOffset or Tag.StreamFooter;
        var id = hasStreamId ? BinaryPrimitives.ReadUInt32LittleEndian(Take(sizeof(uint))) : 0;
        var stream = _streams.GetValueOrDefault(id);
        switch (tag)
        {
            case Tag.Samples when stream is not null:
                ReadSamples(stream, overruns);
                break;
            case Tag.ClockOffset when stream is not null:
                var offset = new ClockOffset(TimeSeconds: ReadStamp(), OffsetSeconds: ReadStamp());
                Require(file.Position == _chunkEnd);
                stream.ClockOffsets.Add(offset);
                break;
            case Tag.Boundary:
                Require(Take(Boundary.Length).SequenceEqual(Boundary) && file.Position == _chunkEnd);
                break;
            default:
                // The content of these chunks cannot be checked. A boundary inside one shows that its length is wrong.
                Require(AfterBoundary(file.Position, _chunkEnd) is null);
                ReadOther(tag, id, stream);
                break;
        }

        Require(!overruns);
        return _chunkEnd;
    }

    private void ReadOther(Tag tag, uint id, XdfStream? stream)
    {
        if (tag == Tag.FileHeader)
        {
            var header = XdfXml.Parse(ReadText(_chunkEnd - file.Position));
            StartedUtc = ParseStart(XdfXml.Field(header, "datetime"));
        }
        else if (tag == Tag.StreamHeader && !_streams.ContainsKey(id))
        {
            _streams[id] = XdfStream.Parse(ReadText(_chunkEnd - file.Position));
            if (_streams[id] is null)
            {
                notices.Add(
                    "A stream whose header is damaged, has a DTD or names an unknown sample format was skipped."
                );
            }
        }
        else if (tag == Tag.StreamFooter)
        {
            if (stream is not null)
            {
                stream.HasFooter = true;
            }
        }
        else if (tag is not (Tag.Samples or Tag.ClockOffset) || !_streams.ContainsKey(id))
        {
            notices.Add("Chunks of an unknown kind or stream were skipped.");
        }
    }

    private static DateTime? ParseStart(string text)
    {
        var isDate = DateTimeOffset.TryParse(
            text,
            CultureInfo.InvariantCulture,
            DateTimeStyles.AssumeUniversal,
            out var start
        );
        return isDate && text.Length >= MinDateTimeLength ? start.UtcDateTime : null;
    }

    /// <summary>
    /// Reads a chunk of samples. A damaged chunk is dropped entirely, but if the file ends within it, its complete
    /// samples are kept.
    /// </summary>
    private void ReadSamples(XdfStream stream, bool isCut)
    {
        var claimedSamples = ReadLength();
        var position = file.Position;
        var countBefore = stream.Stamps.Count;
        var isValid = false;
        try
        {
            for (var sample = 0L; sample < claimedSamples; sample++)
            {
                var stampBytes = Take(1)[0];
                Require(stampBytes is 0 or sizeof(double));
                var stamp = stampBytes == 0 ? double.NaN : ReadStamp();
                if (stream.IsMarkers)
                {
                    stream.Labels.Add(ReadLabel(stream));
                }
                else
                {
                    Take(stream.ChannelCount * stream.ValueBytes);
                }

                stream.Stamps.Add(stamp);
            }

            Require(file.Position == _chunkEnd);
            isValid = true;
        }
        finally
        {
            var keptCount = isValid || isCut ? stream.Stamps.Count : countBefore;
            stream.Stamps.RemoveRange(keptCount, stream.Stamps.Count - keptCount);
            if (stream.Labels.Count > keptCount)
            {
                stream.Labels.RemoveRange(keptCount, stream.Labels.Count - keptCount);
            }

            stream.Chunks.Add((position, keptCount - countBefore));
        }
    }

    private string ReadLabel(XdfStream stream)
    {
        var parts = new List<string>();
        for (var channel = 0; channel < stream.ChannelCount; channel++)
        {
            parts.Add(stream.IsText ? ReadText(ReadLength()) : stream.Label(Take(stream.ValueBytes)));
        }

        return string.Join(", ", parts.Where(part => part.Length > 0));
    }

    /// <summary>
    /// Returns the position after the first boundary in a range, or null. The file's position is kept.
    /// </summary>
    private long? AfterBoundary(long from, long to)
    {
        var savedPosition = file.Position;
        try
        {
            for (var start = from; start < to; start += SearchWindowBytes - Boundary.Length)
            {
                var window = _buffer.AsSpan(0, (int)Math.Min(SearchWindowBytes, to - start));
                SampleFile.Fill(file, start, window);
                var found = window.IndexOf(Boundary);
                if (found >= 0)
                {
                    return start + found + Boundary.Length;
                }
            }

            return null;
        }
        finally
        {
            file.Position = savedPosition;
        }
    }

    /// <summary>Reads a length, whose first byte says how many bytes it has.</summary>
    private long ReadLength()
    {
        var width = Take(1)[0];
        Require(width is sizeof(byte) or sizeof(uint) or sizeof(long));
        var bytes = Take(width);
        var length = width switch
        {
            sizeof(byte) => bytes[0],
            sizeof(uint) => BinaryPrimitives.ReadUInt32LittleEndian(bytes),
            _ => BinaryPrimitives.ReadInt64LittleEndian(bytes),
        };
        Require(length >= 0);
        return length;
    }

    private double ReadStamp()
    {
        var seconds = BinaryPrimitives.ReadDoubleLittleEndian(Take(sizeof(double)));
        Require(Math.Abs(seconds) < MaxStampSeconds);
        return seconds;
    }

    private string ReadText(long length) => FieldText.Decode(Take(length)).TrimStart('\uFEFF');

    private ReadOnlySpan<byte> Take(long count)
    {
        Require(count <= Math.Min(MaxFieldBytes, _chunkEnd - file.Position));
        if (count > _buffer.Length)
        {
            _buffer = new byte[count];
        }

        file.ReadExactly(_buffer, 0, (int)count);
        return _buffer.AsSpan(0, (int)count);
    }
}
