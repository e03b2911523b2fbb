using System.Buffers.Binary;

namespace NirsLab.Formats.BrainVision;

/// <summary>Reads a binary data file, whose samples stay on disk.</summary>
internal static class BinaryData
{
    private delegate double Decoder(ReadOnlySpan<byte> bytes);

    public static BrainVisionData Open(
        string path,
        IniText header,
        int channelCount,
        bool isVectorized,
        int? declaredSamples,
        List<string> notices
    )
    {
        string? Setting(string key) => header["Binary Infos", key]?.ToUpperInvariant();
        int ByteCount(string key) => Math.Max(0, FieldText.Integer(Setting(key)) ?? 0);

        var (valueBytes, decode) = DecoderFor(
            Setting("BinaryFormat") ?? "INT_16",
            Setting("UseBigEndianOrder") == "YES"
        );
        if (ByteCount("ChannelOffset") > 0 || ByteCount("SegmentHeaderSize") > 0)
        {
            throw new InputException(
                "Its data file has headers between channels or segments, which NirsLab cannot read. "
                    + "Export it without them."
            );
        }

        var sampleFile = new SampleFile(path);
        var offset = ByteCount("DataOffset");
        using var opened = sampleFile.Open();
        var dataBytes = Math.Max(0, opened.Length - offset - ByteCount("TrailerSize"));
        var (wholeSamples, leftoverBytes) = Math.DivRem(dataBytes, (long)valueBytes * channelCount);
        if (leftoverBytes > 0 && (declaredSamples is null || declaredSamples <= wholeSamples))
        {
            if (isVectorized && declaredSamples is null)
            {
                throw new InputException(
                    "Its data file is cut short, and the header does not say where each channel starts. "
                        + "Copy or export it again."
                );
            }

            notices.Add("The data file is cut short within its last sample, which was skipped.");
        }

        // A vectorized file stores one channel after another, so a sample is complete only if the last channel has it.
        var channelStride = isVectorized ? declaredSamples ?? wholeSamples : 0;
        var lastChannelValues = (dataBytes / valueBytes) - (channelStride * (channelCount - 1));
        var count = SampleFile.SampleCount(
            isVectorized ? Math.Clamp(lastChannelValues, 0, channelStride) : wholeSamples
        );
        return new BrainVisionData(count, Rows);

        IEnumerable<double[]> Rows()
        {
            using var file = sampleFile.Open();
            var samplesPerBlock = Math.Min(count, Math.Max(1, RecordedStream.ValuesPerBlock / channelCount));
            var bytes = new byte[samplesPerBlock * channelCount * valueBytes];
            for (var start = 0L; start < count; start += samplesPerBlock)
            {
                var blockSamples = (int)Math.Min(samplesPerBlock, count - start);

                // A block lies in the file as one piece for each channel, or as a single piece.
                var pieces = isVectorized ? channelCount : 1;
                var pieceValues = isVectorized ? blockSamples : blockSamples * channelCount;
                var values = new double[blockSamples * channelCount];
                for (var piece = 0; piece < pieces; piece++)
                {
                    var firstValue = isVectorized ? (piece * channelStride) + start : start * channelCount;
                    SampleFile.Fill(
                        file,
                        offset + (valueBytes * firstValue),
                        bytes.AsSpan(0, pieceValues * valueBytes)
                    );
                    for (var index = 0; index < pieceValues; index++)
                    {
                        values[(index * pieces) + piece] = decode(bytes.AsSpan(index * valueBytes));
                    }
                }

                yield return values;
            }
        }
    }

    private static (int Width, Decoder Decode) DecoderFor(string format, bool isBigEndian) =>
        (format, isBigEndian) switch
        {
            ("INT_16", false) => (sizeof(short), bytes => BinaryPrimitives.ReadInt16LittleEndian(bytes)),
            ("INT_16", true) => (sizeof(short), bytes => BinaryPrimitives.ReadInt16BigEndian(bytes)),
            ("UINT_16", false) => (sizeof(short), bytes => BinaryPrimitives.ReadUInt16LittleEndian(bytes)),
            ("UINT_16", true) => (sizeof(short), bytes => BinaryPrimitives.ReadUInt16BigEndian(bytes)),
            ("INT_32", false) => (sizeof(int), bytes => BinaryPrimitives.ReadInt32LittleEndian(bytes)),
            ("INT_32", true) => (sizeof(int), bytes => BinaryPrimitives.ReadInt32BigEndian(bytes)),
            ("IEEE_FLOAT_32", false) => (sizeof(float), bytes => BinaryPrimitives.ReadSingleLittleEndian(bytes)),
            ("IEEE_FLOAT_32", true) => (sizeof(float), bytes => BinaryPrimitives.ReadSingleBigEndian(bytes)),
            _ => throw new InputException(
                "Its BinaryFormat is not INT_16, UINT_16, INT_32 or IEEE_FLOAT_32. Export it as one of those."
            ),
        };
}
