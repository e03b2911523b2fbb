namespace NirsLab.Formats.BrainVision;

/// <summary>Gives access to the complete samples of a data file.</summary>
/// <param name="Rows">Gives the stored values of all channels, sample by sample and a block at a time.</param>
internal sealed record BrainVisionData(int SampleCount, Func<IEnumerable<double[]>> Rows)
{
    public static BrainVisionData Open(string path, IniText header, int channelCount, List<string> notices)
    {
        var isVectorized = header.Common("DataOrientation")?.ToUpperInvariant() switch
        {
            null or "MULTIPLEXED" => false,
            "VECTORIZED" => true,
            _ => throw new InputException(
                "Its DataOrientation is neither MULTIPLEXED nor VECTORIZED. Export it again."
            ),
        };
        var points = FieldText.Integer(header.Common("DataPoints"));
        var declaredSamples = points > 0 ? points : null;
        var impliedFormat = header["Binary Infos", "BinaryFormat"] is null ? "ASCII" : "BINARY";
        var format = header.Common("DataFormat") ?? impliedFormat;
        var data = format.ToUpperInvariant() switch
        {
            "BINARY" => BinaryData.Open(path, header, channelCount, isVectorized, declaredSamples, notices),
            "ASCII" => AsciiData.Read(path, header, channelCount, isVectorized, notices),
            _ => throw new InputException("Its DataFormat is neither BINARY nor ASCII. Export it again."),
        };
        if (data.SampleCount == 0)
        {
            throw new InputException(
                "Its data file is cut short before the first whole sample. Copy or export it again."
            );
        }

        if (declaredSamples is not null && declaredSamples != data.SampleCount)
        {
            notices.Add(
                declaredSamples > data.SampleCount
                    ? $"The data file is cut short: {data.SampleCount} of its {declaredSamples} samples are whole, "
                        + "and were read."
                    : $"The header counts only {declaredSamples} samples. "
                        + $"All {data.SampleCount} of the data file were read."
            );
        }

        return data;
    }
}
