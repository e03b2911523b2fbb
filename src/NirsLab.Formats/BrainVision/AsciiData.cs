using NirsLab.Formats.Text;

namespace NirsLab.Formats.BrainVision;

/// <summary>A data file of text, with a line for each sample or for each channel.</summary>
internal static class AsciiData
{
    public static BrainVisionData Read(
        string path,
        IniText header,
        int channelCount,
        bool isVectorized,
        List<string> notices
    )
    {
        int Setting(string key) => Math.Max(0, FieldText.Integer(header["ASCII Infos", key]) ?? 0);
        var skipLines = Setting("SkipLines");
        var skipColumns = Setting("SkipColumns");
        var commaSeparates = header["ASCII Infos", "DecimalSymbol"] != ",";

        using var reader = TextDecoding.Open(File.OpenRead(path));
        var lines = new List<double[]>();
        var number = 0;
        var flaw = (string?)null;
        while (reader.ReadLine() is { } line)
        {
            if (++number <= skipLines || string.IsNullOrWhiteSpace(line))
            {
                continue;
            }

            // Only the last line may be unfinished.
            if (flaw is not null)
            {
                throw new InputException($"{flaw} Export it again.");
            }

            var cells = line.Split([' ', '\t', ';'], StringSplitOptions.RemoveEmptyEntries);
            cells =
                commaSeparates
                && line.Contains(',', StringComparison.Ordinal)
                && (cells.Length == 1 || line.Contains('.', StringComparison.Ordinal))
                    ? line.Split([' ', '\t', ';', ','], StringSplitOptions.RemoveEmptyEntries)
                    : cells;
            double[] values =
            [
                .. cells
                    .Skip(skipColumns)
                    .Select(Value)
                    .TakeWhile(value => value is not null)
                    .Select(value => value!.Value),
            ];
            flaw =
                values.Length < cells.Length - skipColumns
                    ? $"Line {number} of its data file has no number in column {skipColumns + values.Length + 1}."
                : !isVectorized && values.Length != channelCount
                    ? $"Line {number} of its data file has {values.Length} values for {channelCount} channels."
                : null;
            if (flaw is null || isVectorized)
            {
                lines.Add(values);
            }
        }

        if (isVectorized && lines.Count != channelCount)
        {
            throw new InputException(
                $"Its data file has {lines.Count} lines for {channelCount} channels, so it is cut short or damaged. Copy or export it again."
            );
        }

        var count = isVectorized ? lines.Min(line => line.Length) : lines.Count;
        if (flaw is not null || (isVectorized && lines.Any(line => line.Length > count)))
        {
            notices.Add($"The data file is cut short. The {count} samples that all channels have were read.");
        }

        return new BrainVisionData(count, () =>
            Enumerable
                .Range(0, count)
                .Chunk(Math.Max(1, RecordedStream.ValuesPerBlock / channelCount))
                .Select(samples =>
                    samples
                        .SelectMany(sample => isVectorized ? lines.Select(line => line[sample]) : lines[sample])
                        .ToArray()
                )
        );
    }

    private static double? Value(string cell) =>
        FieldText.Number(cell) ?? (cell.Equals("NaN", StringComparison.OrdinalIgnoreCase) ? double.NaN : null);
}
