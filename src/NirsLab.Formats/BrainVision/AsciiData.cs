using NirsLab.Formats.Text;

namespace NirsLab.Formats.BrainVision;

/// <summary>Reads a data file of text, which has a line for each sample or for each channel.</summary>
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
        var lineNumber = 0;
        string? lineError = null;
        while (reader.ReadLine() is { } line)
        {
            lineNumber++;
            if (lineNumber <= skipLines || string.IsNullOrWhiteSpace(line))
            {
                continue;
            }

            // A bad line is tolerated only if it is the last, as in a file that was cut short.
            if (lineError is not null)
            {
                throw new InputException($"{lineError} Export it again.");
            }

            var cells = SplitCells(line, commaSeparates);
            var values = cells
                .Skip(skipColumns)
                .Select(ParseValue)
                .TakeWhile(value => value is not null)
                .OfType<double>()
                .ToArray();
            if (values.Length < cells.Length - skipColumns)
            {
                lineError =
                    $"Line {lineNumber} of its data file has no number in column {skipColumns + values.Length + 1}.";
            }
            else if (!isVectorized && values.Length != channelCount)
            {
                lineError =
                    $"Line {lineNumber} of its data file has {values.Length} values for {channelCount} channels.";
            }

            if (lineError is null || isVectorized)
            {
                lines.Add(values);
            }
        }

        if (isVectorized && lines.Count != channelCount)
        {
            throw new InputException(
                $"Its data file has {lines.Count} lines for {channelCount} channels, so it is cut short or damaged. "
                    + "Copy or export it again."
            );
        }

        var count = isVectorized ? lines.Min(line => line.Length) : lines.Count;
        if (lineError is not null || (isVectorized && lines.Any(line => line.Length > count)))
        {
            notices.Add($"The data file is cut short. The {count} samples that all channels have were read.");
        }

        IEnumerable<double> Row(int sample) => isVectorized ? lines.Select(line => line[sample]) : lines[sample];
        var samplesPerBlock = Math.Max(1, RecordedStream.ValuesPerBlock / channelCount);
        var blocks = Enumerable.Range(0, count).Chunk(samplesPerBlock);
        return new BrainVisionData(count, () => blocks.Select(samples => samples.SelectMany(Row).ToArray()));
    }

    // A comma may be a decimal mark whatever the header says. It separates only if nothing else does, or if the line
    // has decimal points.
    private static string[] SplitCells(string line, bool commaMaySeparate)
    {
        var cells = line.Split([' ', '\t', ';'], StringSplitOptions.RemoveEmptyEntries);
        var commaSeparates = commaMaySeparate && (cells.Length == 1 || line.Contains('.', StringComparison.Ordinal));
        return commaSeparates ? line.Split([' ', '\t', ';', ','], StringSplitOptions.RemoveEmptyEntries) : cells;
    }

    private static double? ParseValue(string cell) =>
        cell.Equals("NaN", StringComparison.OrdinalIgnoreCase) ? double.NaN : FieldText.Number(cell);
}
