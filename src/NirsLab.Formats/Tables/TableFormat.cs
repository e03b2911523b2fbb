using NirsLab.Formats.Text;

namespace NirsLab.Formats.Tables;

/// <summary>CSV and TSV signal tables.</summary>
internal sealed class TableFormat : RecordingFormat
{
    public override string Name => "CSV";

    public override string Extension => ".csv";

    public override IReadOnlyList<string> OtherExtensions => [".tsv"];

    public override Func<Recording, Stream, IReadOnlyList<string>> Writer => Write;

    /// <summary>Any text is a table of some sort, so the name must say so; in a .txt file, a time heading must too.</summary>
    public override bool Recognizes(string path)
    {
        var extension = Path.GetExtension(path).ToLowerInvariant();
        if (!File.Exists(path) || extension is not (".csv" or ".tsv" or ".txt"))
        {
            return false;
        }

        try
        {
            var table = new TextTable(() => File.OpenRead(path));
            return extension != ".txt"
                || table.Rows().Take(50).Any(row => row.Width > 1 && row.Cells.Any(ColumnGuess.IsTime));
        }
        catch (InputException)
        {
            return false;
        }
    }

    public override Recording Read(string path, ReadOptions options) => SignalTableReader.Read(path, options);

    private static IReadOnlyList<string> Write(Recording recording, Stream stream)
    {
        using var table = new TableWriter(stream);
        var main = recording.Main;
        table.Row(main.Info.Channels.Select(channel => channel.Name).Prepend("time"));
        foreach (var block in main.Blocks())
        {
            for (var sample = 0; sample < block.SampleCount; sample++)
            {
                table.Number(block.TimesSeconds[sample]);
                foreach (var value in block.Row(sample))
                {
                    table.Number(value);
                }

                table.EndRow();
            }
        }

        string?[] lost =
        [
            recording.Streams.Count > 1 ? "the other streams" : null,
            recording.Markers.Count > 0 ? "the markers" : null,
            recording.Montage.Sources.Count + recording.Montage.Electrodes.Count > 0 ? "the positions" : null,
        ];
        return lost.Any(part => part is not null)
            ? [$"CSV holds the stream \"{main.Info.Name}\" only. Left out: {string.Join(", ", lost.OfType<string>())}."]
            : [];
    }
}
